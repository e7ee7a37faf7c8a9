using System.Text;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Meshing;

/// <summary>
/// Meshes a geometry script. Gmsh gives straight cells and samples of the true curves and surfaces, and the cells are
/// then bent onto those. Where that leaves a cell invalid or the outline inaccurate, Gmsh is asked for smaller cells
/// there. Collective throughout.
/// </summary>
internal sealed class GeometryMesher(Comm comm, CaseDefinition definition)
{
    /// <summary>Orders of the samples. Gmsh takes far longer to place them on surfaces than on curves.</summary>
    private const int CurveOrder = 10;
    private const int AlgebraicOrder = 4;
    private const int FreeFormOrder = 6;

    private const int MostRefinements = 7;

    /// <summary>An outline within this many times the accuracy aimed for is not worth meshing again.</summary>
    private const double Leeway = 4;

    /// <summary>Within this many, it still fits the tolerance, and is not worth smaller cells everywhere.</summary>
    private const double StalledLeeway = 10;

    /// <summary>Granted wishes leave far less than this share of the outline's error.</summary>
    private const double LeastProgress = 0.9;

    /// <summary>Gmsh evaluates every wish at every point.</summary>
    private const int MostWishes = 600;

    /// <summary>
    /// Cells around a full circle, for each try. The first leaves the sizes to Gmsh and the script; the others serve
    /// where that fails, as it does beside a tiny hole or in a thin coat.
    /// </summary>
    private static readonly int[] CellsPerTurn = [0, 8, 16, 32, 64, 128];

    private readonly string _path = definition.Mesh.File!;
    private readonly double _scale = definition.Mesh.Scale!.Value;
    private readonly List<SizeWish> _wishes = [];
    private List<SizeWish> _grading = [];
    private bool _dropsRecombination;
    private int _surfaceOrder = AlgebraicOrder;

    private bool Adapts => definition.Method.Name is "auto" or "adaptive";

    /// <summary>Linear elements on the mesh as it comes see only its vertices.</summary>
    private bool NeedsShape =>
        Adapts
        || definition.Problem.IsMixed
        || definition.Element.Order > 1
        || definition.Mesh.Refinements > 0
        || definition.Method.Ratio > 1;

    public InputMesh Mesh()
    {
        InputException? firstError = null;
        foreach (int cellsPerTurn in CellsPerTurn)
        {
            _wishes.Clear();
            Attempt attempt = Try(cellsPerTurn);
            if (attempt.Input is not null)
                return Refine(Graded(attempt, cellsPerTurn), cellsPerTurn);
            firstError ??= new InputException(attempt.Error!);
            if (!attempt.MayImprove)
                break;
        }
        throw firstError!;
    }

    /// <summary>With Gmsh's own curved cells, of an order that suited the method.</summary>
    public InputMesh MeshAsInVersion1()
    {
        int order = Adapts
            ? 1
            : Math.Max(definition.Element.Order!.Value + (definition.Problem.IsMixed ? 1 : 0), NeedsShape ? 2 : 1);
        string steps = $"""
            stekloffGiven = Mesh.ElementOrder;
            Mesh.ElementOrder = 1;
            Mesh 3;
            stekloffLeast = Mesh.NbTetrahedra > 0 ? {(
                !Adapts ? 1
                : definition.Method.Tolerance < 1e-5 ? 6
                : 4
            )} : {(Adapts ? 8 : 1)};
            SetOrder stekloffGiven > stekloffLeast ? stekloffGiven : stekloffLeast;
            """;
        byte[] bytes = RunGmsh(_ => steps, ["-order", $"{order}"], out Attempt? failure);
        return failure is null
            ? comm.Together(() => MeshReader.Read(bytes, _path, _scale))
            : throw new InputException(failure.Error!);
    }

    /// <summary>
    /// The same with cells that grow gradually away from small cavities and inclusions, if Gmsh can make them.
    /// </summary>
    private Attempt Graded(Attempt attempt, int cellsPerTurn)
    {
        if (!Adapts || attempt.Shape?.GradingWishes is not { Count: > 0 and < MostWishes } wishes)
            return attempt;
        _wishes.AddRange(_grading = wishes);
        if (Try(cellsPerTurn) is { Input: not null } graded)
            return graded;
        _wishes.Clear();
        _grading = [];
        return attempt;
    }

    /// <summary>Grants wishes while that helps, and gives the best mesh.</summary>
    private InputMesh Refine(Attempt attempt, int cellsPerTurn)
    {
        InputMesh best = attempt.Input!;
        bool isStalled = false;
        for (int round = 0; round < MostRefinements && attempt.Shape is not null; round++)
        {
            // A mesh of the user's own choosing is changed only where it would be invalid.
            double accuracy = Accuracy(best.Mesh.Dimension);
            bool lacksSamples = attempt.Shape.IsFreeForm && _surfaceOrder < FreeFormOrder;
            bool isAccurate = attempt.Input!.ShapeError.Relative <= (isStalled ? StalledLeeway : Leeway) * accuracy;
            if (isAccurate || (!Adapts && !attempt.Shape.IsStraightened && !lacksSamples))
                return attempt.Input;
            List<SizeWish> wishes = attempt.Shape.Wishes(Adapts && !lacksSamples ? accuracy : double.PositiveInfinity);
            _surfaceOrder = lacksSamples ? FreeFormOrder : _surfaceOrder;
            _wishes.AddRange(wishes);
            if (_wishes.Count > MostWishes || isStalled)
            {
                _wishes.RemoveRange(_grading.Count, _wishes.Count - _grading.Count);
                cellsPerTurn = Math.Max(CellsPerTurn[2], cellsPerTurn * (best.Mesh.Dimension == 2 ? 4 : 3) / 2);
            }
            double before = attempt.Input.ShapeError.Relative;
            Attempt next = Try(cellsPerTurn);

            // Gmsh can fail on a wish, or pass over it where few cells cover a surface. It always heeds the curvature.
            isStalled = !(next.Input?.ShapeError.Relative <= LeastProgress * before);
            attempt = next.Input is null ? attempt : next;
            best = attempt.Input?.ShapeError.Relative < best.ShapeError.Relative ? attempt.Input : best;
        }
        return best;
    }

    /// <summary>
    /// Relative to each curve's or surface's size. It leaves the outline a small share of the tolerance.
    /// </summary>
    private double Accuracy(int dimension) =>
        Math.Max(
            1e-13,
            (dimension == 2 ? 2e-3 : 1e-2) * (definition.Method.Tolerance ?? (dimension == 2 ? 1e-8 : 1e-4))
        );

    private Attempt Try(int cellsPerTurn)
    {
        byte[] bytes = RunGmsh(Steps, cellsPerTurn > 0 ? ["-clcurv", $"{cellsPerTurn}"] : [], out Attempt? failure);
        if (failure is not null)
            return failure;
        try
        {
            RawMesh raw = new GmshReader(new Scanner(bytes, _path), isWhole: true).Read();

            // A curve of no length, such as a sphere's pole, has no elements either.
            int dimension = Math.Max(2, raw.GeometryDimension);
            if (raw.EmptyParts.FindAll(part => part.Dimension >= 2) is [_, ..] empty)
                return new Attempt(
                    null,
                    null,
                    $"Gmsh could not mesh {GeometryPart.Describe([empty[^1]])} of {_path}. Open the file in Gmsh to "
                        + "correct it.",
                    true
                );
            if (dimension == 3 && raw.Quadrilaterals > 0 && !_dropsRecombination)
                return WithoutRecombination(cellsPerTurn);
            LeaveOutUngrouped(raw, dimension);
            return new Attempt(InputMesh.Inspect(raw, _scale, out TrueShape? shape), shape, null, false);
        }
        catch (MeshException error)
        {
            return error.Remedy == MeshRemedy.NoRecombination && !_dropsRecombination
                ? WithoutRecombination(cellsPerTurn)
                : new Attempt(null, null, error.Message, error.Remedy == MeshRemedy.SmallerCells);
        }
    }

    private Attempt WithoutRecombination(int cellsPerTurn)
    {
        _dropsRecombination = true;
        return Try(cellsPerTurn);
    }

    /// <summary>Once some of its cells are in physical groups, the body is those alone, as Gmsh has it.</summary>
    private static void LeaveOutUngrouped(RawMesh raw, int dimension)
    {
        RawSimplices cells = raw.Simplices(dimension);
        if (!cells.Labels.Contains(0) || cells.Labels.TrueForAll(label => label == 0))
            return;
        IEnumerable<int> ungrouped = cells.Entities.Where((_, cell) => cells.Labels[cell] == 0).Distinct();
        raw.EmptyParts.AddRange(ungrouped.Select(entity => new GeometryPart(dimension, entity)));
        cells.Keep(cell => cells.Labels[cell] != 0);
    }

    private byte[] RunGmsh(Func<GmshScript, string> steps, string[] options, out Attempt? failure)
    {
        // The first byte tells the other ranks whether a mesh or a complaint follows.
        const byte Meshed = 0;
        const byte BadScript = 1;
        const byte BadMesh = 2;
        byte[] answer = comm.FromRoot(() =>
        {
            try
            {
                return [Meshed, .. GmshProgram.Mesh(_path, steps, options, _dropsRecombination)];
            }
            catch (GmshException error)
            {
                return [error.IsInScript ? BadScript : BadMesh, .. Encoding.UTF8.GetBytes(error.Message)];
            }
        });
        failure =
            answer[0] == Meshed
                ? null
                : new Attempt(null, null, Encoding.UTF8.GetString(answer.AsSpan(1)), answer[0] == BadMesh);
        return answer[1..];
    }

    private string Steps(GmshScript script)
    {
        var steps = new StringBuilder(
            """
            Mesh.ElementOrder = 1;
            Mesh.SecondOrderIncomplete = 0;
            Mesh.SecondOrderLinear = 0;
            Mesh.HighOrderOptimize = 0;
            Mesh.MeshOnlyVisible = 0;
            Mesh.SaveAll = 1;
            Mesh.SaveParametric = 0;
            Mesh.NbPartitions = 0;
            Mesh.MshFileVersion = 4.1;

            """
        );
        if (_dropsRecombination)
            steps.AppendLine("Mesh.RecombineAll = 0;\nMesh.Recombine3DAll = 0;\nMesh.SubdivisionAlgorithm = 0;");
        if (_wishes.Count > 0)
            steps.Append(SizeField(script.BackgroundField));
        steps.AppendLine("Mesh 3;");

        // Hidden cells stay straight. The dimension is known only once the script has run.
        string sampling = $$"""
            Mesh.MeshOnlyVisible = 1;
            Show "*";
            If (Mesh.NbTetrahedra > 0)
              Hide {Volume{:};}
              SetOrder {{_surfaceOrder}};
            Else
              Hide {Surface{:};}
              SetOrder {{CurveOrder}};
            EndIf
            """;
        return steps.AppendLine(NeedsShape ? sampling : "SetOrder 1;").ToString();
    }

    /// <summary>
    /// The wishes and the script's own sizes as one field. Any mesh that the script made is then made again.
    /// </summary>
    private string SizeField(string? own)
    {
        var field = new StringBuilder("stekloffField = newf;\n");
        foreach ((int k, SizeWish wish) in _wishes.Index())
        {
            Point3 place = 1 / _scale * wish.Place;
            double width = wish.Width / _scale;
            string Gap(string axis, double at) => $"({axis}-({at:F18}))^2";
            string distance = $"Sqrt({Gap("x", place.X)}+{Gap("y", place.Y)}+{Gap("z", place.Z)})";
            field.AppendLine($"Field[stekloffField + {k + 1}] = MathEval;");
            field.AppendLine($"Field[stekloffField + {k + 1}].F = \"Max({width:F18}, {wish.Grading}*{distance})\";");
        }
        string fields = $"stekloffField + 1 : stekloffField + {_wishes.Count}{(own is null ? "" : $", {own}")}";
        return $$"""
            {{field}}
            Field[stekloffField] = Min;
            Field[stekloffField].FieldsList = { {{fields}} };
            Background Field = stekloffField;
            Mesh 1;

            """;
    }

    /// <param name="MayImprove">For a failure, whether smaller cells might avoid it.</param>
    private sealed record Attempt(InputMesh? Input, TrueShape? Shape, string? Error, bool MayImprove);
}
