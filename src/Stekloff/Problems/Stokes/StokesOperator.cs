using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Problems.Stokes;

/// <summary>The Taylor–Hood saddle-point operator on flows, in full precision.</summary>
internal sealed unsafe class StokesOperator(Space velocity, Space pressure)
{
    private readonly double[] _divergences = DivergenceIntegrator.Matrices(
        velocity.Mesh.Local,
        MixedElement.Of(MixedElement.TaylorHood, velocity.Element.Dimension, velocity.Element.Order)
    );

    /// <summary>Collective.</summary>
    public Flow Apply(Flow flow)
    {
        var rightSides = new Flow(flow.Velocity.Blank(), flow.Pressure.Blank());
        Form.Stiffness.AddAction(flow.Velocity, rightSides.Velocity);
        AddCoupling(flow, rightSides);
        rightSides.ForEachPart(part => part.SumOverRanks());
        return rightSides;
    }

    /// <summary>Adds this rank's part of the pressure's gradient and the velocity's divergence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCoupling(Flow flow, Flow rightSides)
    {
        int dimension = velocity.Element.Dimension;
        int rows = velocity.CellSize;
        int columns = pressure.CellSize;
        double** inputs = stackalloc double*[dimension];
        double** outputs = stackalloc double*[dimension];
        long* strides = stackalloc long[dimension];
        for (int axis = 0; axis < dimension; axis++)
        {
            (int panel, int lane) = Math.DivRem(axis * Flow.Width, Panel.Wide);
            inputs[axis] = flow.Velocity.Panels[panel].Data + lane;
            outputs[axis] = rightSides.Velocity.Panels[panel].Data + lane;
            strides[axis] = flow.Velocity.Panels[panel].Width;
        }

        double* pressures = flow.Pressure.Panels[0].Data;
        double* divergences = rightSides.Pressure.Panels[0].Data;
        Doubles4* own = stackalloc Doubles4[columns];
        Doubles4* sums = stackalloc Doubles4[columns];
        fixed (double* matrices = _divergences)
        fixed (
            int* firstNodes = velocity.CellNodes,
                firstCorners = pressure.CellNodes
        )
        {
            double* entry = matrices;
            for (
                int* nodes = firstNodes, corners = firstCorners, end = nodes + velocity.CellNodes.Length;
                nodes < end;
                nodes += rows, corners += columns
            )
            {
                for (int i = 0; i < columns; i++)
                {
                    own[i] = Doubles4.Load(pressures + (long)corners[i] * Flow.Width);
                    sums[i] = default;
                }
                for (int axis = 0; axis < dimension; axis++)
                {
                    for (int k = 0; k < rows; k++, entry += columns)
                    {
                        long at = nodes[k] * strides[axis];
                        Doubles4 speed = Doubles4.Load(inputs[axis] + at);
                        Doubles4 force = Doubles4.Load(outputs[axis] + at);
                        for (int i = 0; i < columns; i++)
                        {
                            force = force.Add(entry[i], own[i]);
                            sums[i] = sums[i].Add(entry[i], speed);
                        }
                        force.Store(outputs[axis] + at);
                    }
                }
                for (int i = 0; i < columns; i++)
                {
                    double* target = divergences + (long)corners[i] * Flow.Width;
                    (sums[i] + Doubles4.Load(target)).Store(target);
                }
            }
        }
    }
}
