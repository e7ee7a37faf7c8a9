using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>Which eigenvalues are wanted: <paramref name="Count"/> of them, after the first <paramref name="Skip"/> in order.</summary>
/// <param name="Target">As a value of μ; the order is then by distance from it.</param>
internal sealed record Selection(Problem Problem, int Skip, int Count, Complex? Target)
{
    public int Needed => Skip + Count;

    public bool ByAbsorption => Target is null && Problem.OrdersByAbsorption;

    public bool ByRealPart => Target is null && !Problem.OrdersByAbsorption;

    /// <summary>Eigenvalues come in ascending order of this.</summary>
    public double Key(Complex value) => Target is Complex target ? (value - target).Magnitude : ByAbsorption ? value.Imaginary : value.Real;

    /// <summary>The size against which differences in <see cref="Key"/> are judged near a value.</summary>
    public double KeyScale(Complex value) => ByAbsorption ? Math.Abs(value.Imaginary) : Problem.Scale(value);

    /// <summary>The numbers of the values, in order.</summary>
    public int[] Order(IReadOnlyList<Complex> values) => Sorting.By(values.Count, i => Key(values[i]));

    /// <summary>The numbers of the wanted values, in order.</summary>
    public int[] Wanted(IReadOnlyList<Complex> values) => Order(values)[Skip..Needed];
}

internal static class Sorting
{
    /// <summary>0 to count − 1, stably sorted by a key.</summary>
    public static int[] By(int count, Func<int, double> key)
    {
        int[] order = Spans.Sequence(count);
        double[] keys = new double[count];
        for (int i = 0; i < count; i++)
        {
            double value = key(i);
            int place = i;
            for (; place > 0 && (keys[place - 1] > value || double.IsNaN(keys[place - 1])); place--)
                (keys[place], order[place]) = (keys[place - 1], order[place - 1]);
            (keys[place], order[place]) = (value, i);
        }
        return order;
    }

    /// <summary>The numbers from 0 to count − 1 that pass a test.</summary>
    public static int[] Where(int count, Predicate<int> test) => Array.FindAll(Spans.Sequence(count), test);

    /// <summary>Groups 0 to count − 1 so that linked numbers share a group.</summary>
    public static List<List<int>> Clusters(int count, Func<int, int, bool> linked)
    {
        var sets = new DisjointSets(count);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (linked(i, j))
                    sets.Join(i, j);
            }
        }
        return sets.Sets();
    }
}
