using System.Runtime.CompilerServices;
using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Forms;

/// <summary>Closed forms for linear elements, where the cost of a run is the cost per cell.</summary>
internal static unsafe class LinearCells
{
    /// <summary>
    /// The matrices of consecutive cells, for coefficients that are constant on each label.
    /// </summary>
    public static void Compute(
        Mesh mesh,
        int first,
        int count,
        ConstantCoefficients[] byLabel,
        Span<double> real,
        Span<double> imaginary
    )
    {
        fixed (
            double* coordinates = mesh.Coordinates,
                re = real,
                im = imaginary
        )
        fixed (
            int* cells = mesh.Cells.AsSpan(first * mesh.Corners),
                labels = mesh.Labels.AsSpan(first)
        )
        fixed (ConstantCoefficients* factors = byLabel)
        {
            if (mesh.Dimension == 2)
                Triangles(coordinates, cells, labels, count, factors, re, im);
            else
                Tetrahedra(coordinates, cells, labels, count, factors, re, im);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Triangles(
        double* coordinates,
        int* cells,
        int* labels,
        int count,
        ConstantCoefficients* factors,
        double* re,
        double* im
    )
    {
        for (int cell = 0; cell < count; cell++, cells += 3, re += 9)
        {
            double* p = coordinates + 2L * cells[0];
            double* q = coordinates + 2L * cells[1];
            double* r = coordinates + 2L * cells[2];
            double ux = q[0] - p[0];
            double uy = q[1] - p[1];
            double vx = r[0] - p[0];
            double vy = r[1] - p[1];
            double twiceArea = Math.Abs(ux * vy - uy * vx);
            double scale = factors[labels[cell]].Stiffness / (2 * twiceArea);
            double unit = twiceArea * (1.0 / 24);
            double k11 = scale * (vx * vx + vy * vy);
            double k22 = scale * (ux * ux + uy * uy);
            double k12 = -scale * (ux * vx + uy * vy);
            double k01 = -k11 - k12;
            double k02 = -k22 - k12;
            double mass = factors[labels[cell]].Mass.Real * unit;
            re[0] = 2 * mass - (k01 + k02);
            re[4] = 2 * mass + k11;
            re[8] = 2 * mass + k22;
            re[1] = re[3] = mass + k01;
            re[2] = re[6] = mass + k02;
            re[5] = re[7] = mass + k12;
            if (im == null)
                continue;
            mass = factors[labels[cell]].Mass.Imaginary * unit;
            im[1] = im[2] = im[3] = im[5] = im[6] = im[7] = mass;
            im[0] = im[4] = im[8] = 2 * mass;
            im += 9;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tetrahedra(
        double* coordinates,
        int* cells,
        int* labels,
        int count,
        ConstantCoefficients* factors,
        double* re,
        double* im
    )
    {
        for (int cell = 0; cell < count; cell++, cells += 4, re += 16)
        {
            double* p = coordinates + 3L * cells[0];
            double* q = coordinates + 3L * cells[1];
            double* r = coordinates + 3L * cells[2];
            double* s = coordinates + 3L * cells[3];
            double ux = q[0] - p[0];
            double uy = q[1] - p[1];
            double uz = q[2] - p[2];
            double vx = r[0] - p[0];
            double vy = r[1] - p[1];
            double vz = r[2] - p[2];
            double wx = s[0] - p[0];
            double wy = s[1] - p[1];
            double wz = s[2] - p[2];

            // The gradients of basis functions 1 to 3, times the determinant.
            double ax = vy * wz - vz * wy;
            double ay = vz * wx - vx * wz;
            double az = vx * wy - vy * wx;
            double bx = wy * uz - wz * uy;
            double by = wz * ux - wx * uz;
            double bz = wx * uy - wy * ux;
            double cx = uy * vz - uz * vy;
            double cy = uz * vx - ux * vz;
            double cz = ux * vy - uy * vx;
            double sixVolumes = Math.Abs(ux * ax + uy * ay + uz * az);
            double scale = factors[labels[cell]].Stiffness / (6 * sixVolumes);
            double unit = sixVolumes * (1.0 / 120);
            double k11 = scale * (ax * ax + ay * ay + az * az);
            double k12 = scale * (ax * bx + ay * by + az * bz);
            double k13 = scale * (ax * cx + ay * cy + az * cz);
            double k22 = scale * (bx * bx + by * by + bz * bz);
            double k23 = scale * (bx * cx + by * cy + bz * cz);
            double k33 = scale * (cx * cx + cy * cy + cz * cz);
            double k01 = -k11 - k12 - k13;
            double k02 = -k12 - k22 - k23;
            double k03 = -k13 - k23 - k33;
            double mass = factors[labels[cell]].Mass.Real * unit;
            re[0] = 2 * mass - (k01 + k02 + k03);
            re[5] = 2 * mass + k11;
            re[10] = 2 * mass + k22;
            re[15] = 2 * mass + k33;
            re[1] = re[4] = mass + k01;
            re[2] = re[8] = mass + k02;
            re[3] = re[12] = mass + k03;
            re[6] = re[9] = mass + k12;
            re[7] = re[13] = mass + k13;
            re[11] = re[14] = mass + k23;
            if (im == null)
                continue;
            mass = factors[labels[cell]].Mass.Imaginary * unit;
            im[1] = im[2] = im[3] = im[4] = im[6] = im[7] = im[8] = im[9] = im[11] = im[12] = im[13] = im[14] = mass;
            im[0] = im[5] = im[10] = im[15] = 2 * mass;
            im += 16;
        }
    }
}
