namespace Stekloff.Runtime;

/// <summary>Things to dispose together, the last first, so that all ranks do it in the same order.</summary>
internal sealed class Resources : IDisposable
{
    private readonly Stack<IDisposable> _owned = [];

    public T Own<T>(T resource)
        where T : IDisposable
    {
        _owned.Push(resource);
        return resource;
    }

    public void Dispose()
    {
        while (_owned.TryPop(out IDisposable? resource))
            resource.Dispose();
    }
}
