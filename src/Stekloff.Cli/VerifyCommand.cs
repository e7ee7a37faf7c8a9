namespace Stekloff.Cli;

/// <summary>Recomputes the eigenvalues of the papers' tables, and of independent solves where a table is missing or misprinted.</summary>
internal static class VerifyCommand
{
    public static int Run(StekloffSession session, bool full)
    {
        using var reader = new StreamReader(typeof(VerifyCommand).Assembly.GetManifestResourceStream("published-tables.csv")!);
        Row[] all = [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => Row.Parse(line.Split(',')))];
        Row[] rows = Array.FindAll(all, row => full || row.Setup.IsSmall);
        int failures = 0;
        foreach (IGrouping<Setup, Row> group in rows.GroupBy(row => row.Setup))
        {
            Result result = session.Solve(group.Key.Define(group.Max(row => row.Position)));
            Console.WriteLine($"{group.Key}\n{"position",10}{"published",32}{"computed",32}{"difference",12}{"tolerance",11}");
            SolveCommand.Warn(session, result.Warnings);
            foreach (Row row in group)
            {
                Complex computed = result.Eigenvalues[row.Position - 1].Value;
                double difference = Math.Max(Math.Abs(computed.Real - row.Value.Real), Math.Abs(computed.Imaginary - row.Value.Imaginary));
                bool agrees = difference <= row.Tolerance && result.Trusted;
                failures += agrees ? 0 : 1;
                Console.WriteLine($"{row.Position,10}{Text.Number(row.Value),32}{Text.Number(computed, 12),32}{difference,12:0.0e+00}{row.Tolerance,11:0e+00}  {(agrees ? "ok" : "DIFFERS")}");
            }
        }
        Console.WriteLine($"{rows.Length - failures} of {rows.Length} rows agree.{(full ? "" : $" --full adds {all.Length - rows.Length} larger ones.")}");
        return failures == 0 ? ExitStatus.Done : ExitStatus.Untrusted;
    }

    private sealed record Setup(string Source, string Method, string Domain, string Diagonal, string Index, int Cells, int Refinements, int LocalRefinements)
    {
        public bool IsSmall => Cells << (Refinements + LocalRefinements) <= (Method == "direct" ? 128 : 512);

        public CaseDefinition Define(int count) => new()
        {
            Problem = { Type = "scattering", Index = new Material(Index) },
            Mesh = { Domain = Domain, Diagonal = Diagonal, Cells = Cells },
            Eigenvalues = { Count = count },
            Method = { Name = Method, Refinements = Refinements, LocalRefinements = LocalRefinements > 0 ? LocalRefinements : null },
        };

        public override string ToString() =>
            $"{Source}: {Method}, {Domain}, n = {Index}, {Cells} cells{(Refinements > 0 ? $", {Refinements} refinements" : "")}{(LocalRefinements > 0 ? $" and {LocalRefinements} local" : "")}";
    }

    private sealed record Row(Setup Setup, int Position, Complex Value, double Tolerance)
    {
        public static Row Parse(string[] fields)
        {
            int Whole(int column) => fields[column].Length == 0 ? 0 : int.Parse(fields[column]);
            return new Row(
                new Setup(fields[0], fields[1], fields[2], fields[3], fields[4], Whole(5), Whole(6), Whole(7)),
                Whole(8), new Complex(double.Parse(fields[9]), double.Parse(fields[10])), double.Parse(fields[11]));
        }
    }
}
