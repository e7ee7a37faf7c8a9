namespace Stekloff.Solvers;
internal static class Dbg { /*DBG*/
 public static double V(string n, double d) => Environment.GetEnvironmentVariable(n) is string s ? double.Parse(s) : d;
 public static void P(Job job, string s) { if (job.Comm.IsRoot && V("DBG", 0) > 0) Console.Error.WriteLine($"DBG {job.Seconds:F2} {s}"); }
}
