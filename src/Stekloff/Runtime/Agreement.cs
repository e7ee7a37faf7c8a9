using System.Text;

namespace Stekloff.Runtime;

internal static class Agreement
{
    /// <summary>
    /// Runs work that sends no messages. If it meets bad input on any rank, every rank throws the same
    /// <see cref="InputException"/>, so none is left waiting. Collective.
    /// </summary>
    public static T Together<T>(this Comm comm, Func<T> work)
    {
        T result = default!;
        string? problem = null;
        try
        {
            result = work();
        }
        catch (Exception error) when (error is InputException or MeshException)
        {
            problem = error.Message;
        }
        int first = (int)comm.Min(problem is null ? comm.Size : comm.Rank);
        if (first < comm.Size)
            throw new InputException(
                Encoding.UTF8.GetString(comm.Broadcast(Encoding.UTF8.GetBytes(problem ?? ""), first))
            );
        return result;
    }

    public static void Together(this Comm comm, Action work) =>
        comm.Together(() =>
        {
            work();
            return comm;
        });

    /// <summary>Bytes that only the first rank fetches, which spares a cluster's file system. Collective.</summary>
    public static byte[] FromRoot(this Comm comm, Func<byte[]> fetch) =>
        comm.Broadcast(comm.Together(() => comm.IsRoot ? fetch() : []));
}
