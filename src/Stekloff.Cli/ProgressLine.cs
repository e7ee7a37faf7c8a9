using System.Diagnostics;

namespace Stekloff.Cli;

/// <summary>Says on standard error what a long run is doing. A short run says nothing.</summary>
internal sealed class ProgressLine : IDisposable
{
    /// <summary>How often it looks at the run, and so how long a run may take in silence.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(2);

    /// <summary>How often it repeats itself, to show that the run is alive without filling a log.</summary>
    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(30);

    private readonly ManualResetEventSlim _done = new();
    private readonly Thread _thread;
    private volatile string _activity = "starting";

    public ProgressLine(StekloffSession session)
    {
        session.Progress = activity => _activity = activity;
        session.Remark = remark => Console.Error.WriteLine($"note: {remark}");
        _thread = new Thread(session.Rank == 0 ? Watch : () => { }) { IsBackground = true };
        _thread.Start();
    }

    public void Dispose()
    {
        _done.Set();
        _thread.Join();
        _done.Dispose();
    }

    private void Watch()
    {
        var clock = Stopwatch.StartNew();
        string shown = "";
        TimeSpan shownAt = TimeSpan.Zero;
        while (!_done.Wait(Tick))
        {
            if (_activity == shown && clock.Elapsed - shownAt < Reminder)
                continue;
            shown = _activity;
            shownAt = clock.Elapsed;
            Console.Error.WriteLine($"[{shownAt.TotalSeconds,5:F0} s] {shown}");
        }
    }
}
