using Stekloff.Algebra;
using Stekloff.Eigen;

namespace Stekloff.Methods.Parts;

/// <summary>One eigenvalue followed from level to level.</summary>
/// <param name="Origin">Its column among the coarse eigenpairs.</param>
internal sealed record Branch(int Origin, List<Complex> History)
{
    public Complex Value => History[^1];

    public Complex Step => History[^1] - History[^2];

    /// <summary>Null after only one step.</summary>
    public Complex? StepBefore => History.Count > 2 ? History[^2] - History[^3] : null;

    public double Travel => (History[^1] - History[0]).Magnitude;
}

/// <summary>
/// The eigenvalues that a scheme follows: the wanted ones, and neighbours for as long as they might interfere.
/// </summary>
internal sealed class Branches(Spectrum coarse, int order)
{
    /// <summary>
    /// The least by which one refinement divides an error, as at a change of boundary condition on a slit.
    /// </summary>
    private const double SlowestRatio = 1.4;

    /// <summary>The same where one step alone shows no rate, as at the tip of a slit.</summary>
    private const double AssumedRatio = 2;

    /// <summary>A singular part that converges slowly may still be hidden under the smooth one.</summary>
    private const double Margin = 1.25;

    /// <summary>What the solves leave in an eigenvalue, relatively.</summary>
    private const double Rounding = 1e-11;

    /// <summary>Eigenvalues further apart than this many times their travels do not mix.</summary>
    private const double MixingTravels = 20;

    /// <summary>A neighbour whose mixing moves an eigenvalue by less, relatively, can be dropped.</summary>
    private const double NegligibleShift = 1e-12;

    /// <summary>A gap that shrinks within this share of the best ratio is closing on zero.</summary>
    private const double SameRate = 0.03;

    public List<Branch> All { get; private set; } =
    [.. coarse.Pairs.Values.Select((value, column) => new Branch(column, [value]))];

    /// <summary>Counts from the first branch still followed.</summary>
    public Selection Selection { get; private set; } = coarse.Selection;

    public Complex[] Values => [.. All.Select(branch => branch.Value)];

    public int[] Wanted => Selection.Wanted(Values);

    public bool HasNeighbours => All.Count > Selection.Count;

    /// <summary>By how much one refinement divides the error of a smooth eigenfunction's eigenvalue.</summary>
    private double BestRatio => Math.Pow(4, order);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Selection.Skip);
        writer.WriteList(All, branch =>
        {
            writer.Write(branch.Origin);
            writer.Write(branch.History.ToArray());
        });
    }

    public void Read(BinaryReader reader)
    {
        Selection = Selection with { Skip = reader.ReadInt32() };
        All = reader.ReadList(() => new Branch(reader.ReadInt32(), [.. reader.ReadComplexes()]));
    }

    /// <summary>
    /// Stops following the neighbours that can no longer matter, and gives the numbers of the branches kept.
    /// </summary>
    public int[] Prune(Dense overlaps)
    {
        int[] wanted = Wanted;
        int[] ranking = Selection.Order(Values);
        int[] kept = Indices.Where(All.Count, j =>
            wanted.Contains(j) || Array.Exists(wanted, w => Interferes(All[j], All[w], overlaps[j, w].Real))
        );
        Selection = Selection with { Skip = ranking[..Selection.Skip].Count(kept.Contains) };
        All = [.. kept.Select(j => All[j])];
        return kept;
    }

    /// <summary>
    /// The distance left to each wanted eigenvalue's limit, from its last steps and the order that they show.
    /// </summary>
    public double[] ErrorEstimates() => Array.ConvertAll(Wanted, j => ErrorEstimate(All[j]));

    private double ErrorEstimate(Branch branch)
    {
        double step = branch.Step.Magnitude;
        double before = branch.StepBefore?.Magnitude ?? AssumedRatio * step;
        double ratio = step > 0 ? Math.Clamp(before / step, SlowestRatio, BestRatio) : BestRatio;
        return Margin * Math.Max(step, before / BestRatio) / (ratio - 1)
            + Rounding * Selection.Pencil.Scale(branch.Value);
    }

    private bool Interferes(Branch neighbour, Branch wanted, double mixing)
    {
        double scale = Selection.Pencil.Scale(wanted.Value);
        Complex gap = neighbour.Value - wanted.Value;
        Complex gapBefore = neighbour.History[^2] - wanted.History[^2];
        bool close = gap.Magnitude < MixingTravels * Math.Max(neighbour.Travel, wanted.Travel);
        if (
            gap.Magnitude < Tracker.ExactCopies * scale
            || (close && mixing * mixing * gap.Magnitude > NegligibleShift * scale)
        )
            return true;

        // The two halves of a double eigenvalue close in on each other without ever crossing.
        if ((BestRatio * gap - gapBefore).Magnitude < SameRate * gapBefore.Magnitude)
            return false;
        double lead = Selection.Key(neighbour.Value) - Selection.Key(wanted.Value);
        double change = lead - (Selection.Key(neighbour.History[^2]) - Selection.Key(wanted.History[^2]));
        return Math.Sign(lead + change / (SlowestRatio - 1)) != Math.Sign(lead);
    }
}
