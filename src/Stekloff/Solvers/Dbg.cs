namespace Stekloff.Solvers;
internal static class Dbg { /*DBG*/
 public static double V(string n, double d) => Environment.GetEnvironmentVariable(n) is string s ? double.Parse(s) : d;
 static readonly System.Diagnostics.Stopwatch W = System.Diagnostics.Stopwatch.StartNew();
 public static void Q(string s) { if (V("DBG", 0) > 1) Console.Error.WriteLine($"Q {W.Elapsed.TotalSeconds:F2} {s}"); }
 public static void P(Job job, string s) { if (job.Comm.IsRoot && V("DBG", 0) > 0) Console.Error.WriteLine($"DBG {job.Seconds:F2} {s}"); }
}
