namespace Stekloff.Interop;

/// <summary>A real system that acts on complex vectors whose imaginary parts are zero.</summary>
/// <param name="realInput">Room for one real vector, as is <paramref name="realOutput"/>.</param>
internal sealed unsafe class WidenedSystem(IShellSystem system, long length, double* realInput, double* realOutput)
    : IShellSystem
{
    public void Multiply(double* input, double* output)
    {
        Narrow(input, realInput);
        system.Multiply(realInput, realOutput);
        Widen(realOutput, output);
    }

    public void Precondition(double* input, double* output)
    {
        Narrow(input, realInput);
        system.Precondition(realInput, realOutput);
        Widen(realOutput, output);
    }

    public void Narrow(double* complex, double* real)
    {
        for (long i = 0; i < length; i++)
            real[i] = complex[2 * i];
    }

    public void Widen(double* real, double* complex)
    {
        for (long i = 0; i < length; i++)
        {
            complex[2 * i] = real[i];
            complex[2 * i + 1] = 0;
        }
    }
}
