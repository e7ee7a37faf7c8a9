using Stekloff.Fem.Elements;

namespace Stekloff.Cases;

/// <summary>The unknowns and memory that a case will need, from its cell count alone. The rates come from the benchmarks.</summary>
/// <param name="Bytes">Over all ranks.</param>
internal sealed record SizeForecast(double Cells, double Unknowns, double Bytes)
{
    private const double BytesPerRank = 90e6;

    public static SizeForecast Of(CaseDefinition definition, int dimension, double inputCells, bool isComplex, int ranks)
    {
        int order = definition.Element.Order!.Value, count = definition.Eigenvalues.Count!.Value;
        double Cells(int? refinements) => inputCells * Math.Pow(2, dimension * (definition.Mesh.Refinements + refinements ?? 0));
        double Unknowns(double cells) => Math.Pow(order * Math.Pow(cells / (dimension == 2 ? 2 : 6), 1.0 / dimension) + 1, dimension);
        double entriesPerCell = Math.Pow(Lattice.Of(dimension, order).Count, 2), scalar = isComplex ? 16 : 8;
        double Entries(double cells) => order == 1 ? Unknowns(cells) * (dimension == 2 ? 7 : 15) : 0.75 * cells * entriesPerCell;

        double Factorised(double cells)
        {
            double n = Unknowns(cells), fill = dimension == 2 ? 3.2 * n * Math.Log2(n + 1) : 18 * Math.Pow(n, 4.0 / 3);
            return scalar * (fill + n * (90 + 12 * (count + definition.Eigenvalues.First!.Value))) + Entries(cells) * (3 * scalar + 20);
        }
        double Iterated(double cells)
        {
            double lanes = Math.Ceiling(count * scalar / 32) * 4, krylovVectors = definition.Method.Name is "two-grid-definite" or "multigrid-correction" ? 4.5 : 10;
            return Unknowns(cells) * 8 * (2 * lanes + krylovVectors * 4) + 11 * Entries(cells) + 50 * cells;
        }

        // A default region is a quarter of the box; a listed one could be any part of it.
        double fine = Cells(definition.Method.Refinements), local = fine * Math.Pow(2, dimension * ((definition.Method.LocalRefinements ?? 0) - 1));
        local *= definition.Method.Regions is null ? 1 : 0.05;
        double solver = definition.Method.Name == "direct" ? Factorised(fine) : Factorised(Cells(0)) + Iterated(Math.Max(fine, local));
        return new SizeForecast(fine, Unknowns(fine), solver + ranks * (BytesPerRank + 60 * dimension * inputCells));
    }

    /// <summary>Refuses a case that cannot fit. Collective.</summary>
    public void Enforce(CaseDefinition definition, int dimension, Comm comm)
    {
        double available = comm.Size * comm.Min(MachineMemory.Available() / comm.RanksOnThisMachine());
        string size = $"about {Unknowns:G3} unknowns", fewer = "Lower mesh.cells, the refinements or element.order";
        if (Bytes > available)
        {
            string method = definition.Method.Name == "direct" ? ", use multigrid-correction from a coarser mesh," : "";
            throw definition.Error($"{size} would need about {Bytes / 1e9:G3} GB of memory, but the job has {available / 1e9:G3} GB. {fewer}{method} or use more machines.");
        }
        if (Cells / comm.Size * Math.Pow(Lattice.Of(dimension, definition.Element.Order!.Value).Count, 2) > Limits.MatrixEntriesPerRank)
            throw definition.Error($"{size} are too many for {comm.Size} rank(s), whose local indices have 32 bits. {fewer}, or use more ranks.");
    }
}
