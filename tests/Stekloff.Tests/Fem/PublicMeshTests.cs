using System.Text.RegularExpressions;

namespace Stekloff.Tests.Fem;

/// <summary>
/// Meshes from other projects, which are not ours to ship. They lie beside the checkout, with their measures.
/// </summary>
public class PublicMeshTests : Workspace
{
    private static readonly string Meshes = Path.Combine(Root, "../shared/meshes");

    [SkippableFact]
    public void EachOpensWithItsMeasuresAndTags() => Assert.All(Sources(), row =>
        {
            string report = Succeed(Program, "check", Write("case.json", CaseFor(row).ToJsonString())).Output;
            string Line(string label) =>
                Regex.Match(report, $"^{label}  +(.*)$", RegexOptions.Multiline).Groups[1].Value;
            Assert.Equal(
                (row["dimension"], row["vertices"], row["boundary_facets"]),
                (Line("dimension"), Line("vertices"), Line("boundary facets"))
            );
            Assert.Equal(1, double.Parse(Line("measure")) / double.Parse(row["measure"]), 1e-8);
            Assert.Equal(1, double.Parse(Line("boundary measure")) / double.Parse(row["boundary_measure"]), 1e-8);
            Assert.Equal(row["region_tags"].Split(';').Length, Line("regions").Split(',').Length);
        });

    [SkippableFact]
    public void EachGivesItsEigenvalues()
    {
        Dictionary<string, string>[] rows = [.. Sources().Where(row => row["p1_eigenvalues_1_to_4"] != "NA")];
        foreach ((Solved solved, Dictionary<string, string> row) in SolveAll(2, rows.Select(CaseFor)).Zip(rows))
            solved.AssertNear(
                [.. row["p1_eigenvalues_1_to_4"].Split(' ').Select(text => (Complex)double.Parse(text))],
                1e-8
            );
    }

    private static System.Text.Json.Nodes.JsonObject CaseFor(Dictionary<string, string> row) =>
        Case(
            "problem.type=steklov",
            "problem.reaction=1",
            $"mesh.file={Path.Combine(Meshes, row["file"].Split(' ')[0])}"
        );

    private static Dictionary<string, string>[] Sources()
    {
        string table = Path.Combine(Meshes, "SOURCES.tsv");
        Skip.IfNot(File.Exists(table), "The public meshes are not in ../shared/meshes.");
        string[][] lines = [.. File.ReadLines(table).Select(line => line.Split('\t'))];
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }
}
