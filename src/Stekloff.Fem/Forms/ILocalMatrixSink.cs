namespace Stekloff.Fem.Forms;

/// <summary>Receives the local matrices of a form, many cells or facets at a time.</summary>
internal interface ILocalMatrixSink
{
    /// <param name="size">Nodes per matrix.</param>
    /// <param name="imaginary">Empty for a real form.</param>
    void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary);
}
