namespace Stekloff.Interop;

/// <summary>One rank's share of a matrix in CSR form. Rows that several ranks hold are added up.</summary>
/// <param name="Global">The global number of each local row and column.</param>
/// <param name="Imaginary">Empty for a real matrix.</param>
/// <param name="Near">For each owned row, room for entries in the columns that this rank owns.</param>
/// <param name="Far">For each owned row, room for entries in other columns.</param>
internal sealed record MatrixShare(
    long[] Global,
    int[] Offsets,
    int[] Columns,
    double[] Real,
    double[] Imaginary,
    int[] Near,
    int[] Far
)
{
    /// <summary>The shares of a team as one, on its leader. Collective.</summary>
    public MatrixShare Join(Team team)
    {
        if (team.IsAlone)
            return this;
        int entries = Offsets[^1];
        byte[][] globals = team.Collect(Bytes.Of<long>(Global));
        byte[][] offsets = team.Collect(Bytes.Of<int>(Offsets));
        byte[][] columns = team.Collect(Bytes.Of<int>(Columns.AsSpan(0, entries)));
        List<int> allOffsets = [0];
        for (int member = 0; member < offsets.Length; member++)
        {
            int firstRow = allOffsets.Count - 1;
            int firstEntry = allOffsets[^1];
            foreach (int offset in Bytes.As<int>(offsets[member])[1..])
                allOffsets.Add(firstEntry + offset);
            foreach (ref int column in Bytes.As<int>(columns[member]))
                column += firstRow;
        }

        int[] near = Joined<int>(team.Collect(Bytes.Of<int>(Near)));
        int[] far = Joined<int>(team.Collect(Bytes.Of<int>(Far)));
        for (int row = 0; row < near.Length; row++)
        {
            near[row] = Math.Min(near[row] + far[row], team.Rows);
            far[row] = (int)Math.Min(far[row], team.AllRows - team.Rows);
        }
        double[] Values(double[] own) =>
            Joined<double>(team.Collect(Bytes.Of<double>(own.AsSpan(0, Math.Min(own.Length, entries)))));
        return new MatrixShare(
            Joined<long>(globals),
            [.. allOffsets],
            Joined<int>(columns),
            Values(Real),
            Values(Imaginary),
            near,
            far
        );
    }

    private static T[] Joined<T>(byte[][] parts)
        where T : unmanaged
    {
        List<T> joined = [];
        foreach (byte[] part in parts)
            joined.AddRange(Bytes.As<T>(part));
        return [.. joined];
    }
}
