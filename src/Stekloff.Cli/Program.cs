using System.CommandLine;
using Stekloff;
using Stekloff.Cli;

// With a terminal type, .NET writes escapes to the pseudo-terminal that mpiexec provides, even when its output is redirected.
Environment.SetEnvironmentVariable("TERM", null);

int split = Array.IndexOf(args, "--") is >= 0 and int found ? found : args.Length;
string[] petscOptions = [.. args.Skip(split + 1)];

var casePath = new Argument<string>("CASE") { Description = "The case file, in JSON." };
var overrides = new Option<string[]>("--set") { Description = "Override a key of the case.", HelpName = "key.path=value" };
var output = new Option<string>("--output") { Description = "The folder for results. Default: results/NAME, for the case NAME.json.", HelpName = "DIR" };
var full = new Option<bool>("--full") { Description = "Include the rows with up to a million unknowns." };
var newCase = new Argument<string>("CASE") { Description = "The case file to create.", DefaultValueFactory = _ => "case.json" };

var solve = new Command("solve", "Compute the eigenvalues of a case. Options after -- go to PETSc and SLEPc.") { casePath, overrides, output };
solve.SetAction(line => Ranks.Run(petscOptions, session => SolveCommand.Run(session, line.GetValue(casePath)!, line.GetValue(overrides) ?? [], line.GetValue(output))));

var check = new Command("check", "Validate a case and its mesh, and predict its unknowns and memory.") { casePath, overrides };
check.SetAction(line => Ranks.Run(petscOptions, session => CheckCommand.Run(session, line.GetValue(casePath)!, line.GetValue(overrides) ?? [])));

var init = new Command("init", "Write a case to start from, and the schema that lets editors complete it.") { newCase };
init.SetAction(line => Ranks.Run(petscOptions, session => InitCommand.Run(session, line.GetValue(newCase)!)));

var verify = new Command("verify", "Recompute the published tables.") { full };
verify.SetAction(line => Ranks.Run(petscOptions, session => VerifyCommand.Run(session, line.GetValue(full))));

var info = new Command("info", "Show the versions and features of MPI, PETSc, SLEPc and BLAS.");
info.SetAction(_ => Ranks.Run(petscOptions, InfoCommand.Run));

var root = new Command("stekloff", "Steklov eigenvalues by finite elements, on one rank or under mpiexec.")
{
    solve, check, init, verify, info, new System.CommandLine.Help.HelpOption { Recursive = true }, new VersionOption(),
};

// A path may start with @, which would otherwise name a file of arguments.
ParseResult parsed = root.Parse(args[..split], new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
    return Ranks.Run([], _ => throw new InputException(Usage.Complaint(parsed)));
var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false };
bool isHelp = parsed.Action != parsed.CommandResult.Command.Action;
return isHelp ? Ranks.Run([], session => session.Rank == 0 ? parsed.Invoke(invocation) : ExitStatus.Done) : parsed.Invoke(invocation);
