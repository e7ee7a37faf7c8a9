namespace Stekloff.Fem.Formats;

/// <summary>Takes a Gmsh file's nodes and elements as <see cref="GmshReader"/> comes to them.</summary>
internal interface IGmshRows
{
    void ExpectNodes(int count);

    /// <summary>The next node's number. A whole block of numbers may come before their points.</summary>
    void AddNumber(long number);

    void AddPoint(double x, double y, double z);

    /// <summary>Reads an element's node numbers, which come next in the file.</summary>
    /// <param name="bytes">Of a number in a binary file.</param>
    void ReadElement(GmshElementType type, int label, long id, int entity, int bytes);
}
