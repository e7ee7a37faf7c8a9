namespace Stekloff.Tests.Support;

/// <summary>Eigenvalues of the continuous problems, from closed forms and from independent high-order solves.</summary>
public static class Exact
{
    private static readonly string[][] Rows =
    [
        .. File.ReadLines(Path.Combine(Workspace.Data, "exact.csv")).Select(line => line.Split(',')),
    ];

    public static Complex[] Scattering(string domain, string index, int wavenumber = 1) =>
        Find("scattering", domain, $"{wavenumber}", index);

    public static Complex[] Steklov(string domain, string reaction) => Find("steklov", domain, "", reaction);

    public static Complex[] Mixed(string type, string domain) => Find(type, domain, "", "");

    /// <summary>A named case of faults.csv or general.csv.</summary>
    public static Complex[] Named(string table, string name)
    {
        IEnumerable<string[]> rows = File.ReadLines(Path.Combine(Workspace.Data, table))
            .Select(line => line.Split(','));
        Complex[] values =
        [
            .. rows.Where(row => row[0] == name).Select(row => new Complex(double.Parse(row[2]), double.Parse(row[3]))),
        ];
        Assert.NotEmpty(values);
        return values;
    }

    private static Complex[] Find(params string[] key)
    {
        Complex[] values =
        [
            .. Rows.Where(row => row.Take(4).SequenceEqual(key))
                .Select(row => new Complex(double.Parse(row[5]), double.Parse(row[6]))),
        ];
        Assert.NotEmpty(values);
        return values;
    }
}
