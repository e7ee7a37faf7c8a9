namespace Stekloff.Fem;

internal static class Arrays
{
    /// <summary>The array whose entry i is <paramref name="entry"/>(i).</summary>
    public static T[] Of<T>(int count, Func<int, T> entry)
    {
        var entries = new T[count];
        for (int i = 0; i < count; i++)
            entries[i] = entry(i);
        return entries;
    }

    /// <summary>The entries at some indices, in their order.</summary>
    public static T[] At<T>(this T[] entries, ReadOnlySpan<int> indices) => Spans.Rows(entries, 1, indices);
}
