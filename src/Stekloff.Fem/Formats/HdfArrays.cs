using PureHDF;

namespace Stekloff.Fem.Formats;

/// <summary>Arrays of numbers in an HDF5 file. Only this class loads PureHDF.</summary>
internal static class HdfArrays
{
    public static double[] Read(byte[] bytes, string source, string name)
    {
        try
        {
            using var file = H5File.Open(new MemoryStream(bytes));
            if (!file.LinkExists(name))
                throw new MeshException($"{source} has no data set {Scanning.Quoted(name)}. Save both files again.");
            IH5Dataset data = file.Dataset(name);
            MeshReader.CheckedLength(data.Space.Dimensions.Aggregate(8.0, (size, count) => size * count), source);
            bool isReal = data.Type.Class == H5DataTypeClass.FloatingPoint;
            return (isReal, data.Type.Size) switch
            {
                (true, sizeof(double)) => data.Read<double[]>(),
                (true, _) => As<float>(data),
                (false, sizeof(long)) => As<long>(data),
                (false, sizeof(int)) => As<int>(data),
                (false, sizeof(short)) => data.Type.FixedPoint.IsSigned ? As<short>(data) : As<ushort>(data),
                (false, _) => data.Type.FixedPoint.IsSigned ? As<sbyte>(data) : As<byte>(data),
            };
        }
        catch (Exception error) when (error is not MeshException)
        {
            // The library has no exception of its own for a bad file.
            throw new MeshException(
                $"{source} cannot be read as HDF5. It is truncated or damaged, was left open by its writer, or has a "
                    + "compression other than gzip. Save it again."
            );
        }
    }

    private static double[] As<T>(IH5Dataset data)
        where T : unmanaged, INumber<T> => Array.ConvertAll(data.Read<T[]>(), double.CreateTruncating);
}
