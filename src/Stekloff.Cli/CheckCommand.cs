using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Cli;

internal static class CheckCommand
{
    public static int Run(StekloffSession session, CaseArguments arguments)
    {
        PreparedCase prepared = PreparedCase.From(session.Runtime.World, arguments.Load(session));
        CaseDefinition definition = prepared.Definition;
        DistributedInput input = prepared.Input;
        MeshMeasures measures = input.Measures();
        static string Groups(TagTable table, int[] tags) =>
            tags.Length == 0 ? "none" : string.Join(", ", tags.Select(table.Describe));
        SolveCommand.Warn(session, prepared.Notes.Warnings);
        prepared.Notes.Remarks.ForEach(remark => Console.Error.WriteLine($"note: {remark}"));
        Console.WriteLine(
            $"""
            problem             {definition.Problem.Type}, {(prepared.Problem.IsComplex ? "complex" : "real")}
            method              {definition.Method.Name}, {(
                definition.Element.Order is int order ? $"order {order}" : "any order"
            )}
            mesh                {definition.Mesh.Name}
            dimension           {input.Dimension}
            vertices            {input.VertexCount}
            cells               {input.CellCount}{(input.IsCurved ? " (curved)" : "")}
            boundary facets     {input.BoundaryCount}
            measure             {measures.Volume:G12}
            boundary measure    {measures.Boundary:G12}
            regions             {Groups(input.Regions, input.RegionTags)}
            boundaries          {Groups(input.Boundaries, input.BoundaryTags)}
            predicted unknowns  {prepared.Forecast.Unknowns:F0}
            predicted memory    {prepared.Forecast.Bytes / Limits.Gigabyte:F2} GB on {session.Ranks} rank(s)
            """
        );
        return ExitStatus.Done;
    }
}
