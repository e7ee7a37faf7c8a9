namespace Stekloff.Fem;

/// <summary>
/// Questions about the numbers from 0 to count − 1. LINQ would answer them too, but its generic code is compiled while
/// the program runs, which a run of half a second notices.
/// </summary>
internal static class Indices
{
    /// <summary>0, 1, …, count − 1.</summary>
    public static int[] UpTo(int count)
    {
        int[] indices = new int[count];
        for (int i = 0; i < count; i++)
            indices[i] = i;
        return indices;
    }

    public static int[] Where(int count, Predicate<int> test) => Array.FindAll(UpTo(count), test);

    /// <summary>The first that passes a test, or −1.</summary>
    public static int First(int count, Predicate<int> test)
    {
        for (int i = 0; i < count; i++)
        {
            if (test(i))
                return i;
        }
        return -1;
    }

    public static bool Any(int count, Predicate<int> test) => First(count, test) >= 0;

    public static bool All(int count, Predicate<int> test) => !Any(count, i => !test(i));

    /// <summary>In ascending order of a key. Ties keep their order, and keys that are not numbers come last.</summary>
    public static int[] SortedBy(int count, Func<int, double> key)
    {
        int[] order = new int[count];
        double[] keys = new double[count];
        for (int i = 0; i < count; i++)
        {
            double value = key(i);
            int place = i;
            for (; place > 0 && (keys[place - 1] > value || double.IsNaN(keys[place - 1])); place--)
            {
                keys[place] = keys[place - 1];
                order[place] = order[place - 1];
            }
            keys[place] = value;
            order[place] = i;
        }
        return order;
    }

    /// <summary>In groups, such that linked numbers share a group.</summary>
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
