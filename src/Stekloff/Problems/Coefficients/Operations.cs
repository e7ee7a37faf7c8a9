namespace Stekloff.Problems.Coefficients;

/// <summary>
/// What expressions can do. Real arguments take the real routines, which are quicker and leave no stray imaginary part.
/// Comparisons look at real parts, and give 1 or 0.
/// </summary>
internal static class Operations
{
    /// <summary>Binary operators, from the loosest binding to the tightest; longer symbols come first.</summary>
    public static (string Symbol, Func<Complex, Complex, Complex> Operation)[][] Binary { get; } =
    [
        [("||", Or)],
        [("&&", And)],
        [("<=", AtMost), (">=", AtLeast), ("==", Equal), ("!=", Unequal), ("<", Less), (">", Greater)],
        [("+", Complex.Add), ("-", Complex.Subtract)],
        [("*", Complex.Multiply), ("/", Divide)],
    ];

    public static string[] Names { get; } =
    [
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "exp",
        "log",
        "sqrt",
        "abs",
        "sign",
        "re",
        "im",
        "conj",
        "atan2",
        "hypot",
        "pow",
        "min",
        "max",
        "if",
    ];

    public static Delegate? Named(string name) =>
        name switch
        {
            "sin" => Sin,
            "cos" => Cos,
            "tan" => Tan,
            "asin" => Asin,
            "acos" => Acos,
            "atan" => Atan,
            "sinh" => Complex.Sinh,
            "cosh" => Complex.Cosh,
            "tanh" => Tanh,
            "exp" => Exp,
            "log" or "ln" => Log,
            "sqrt" => Sqrt,
            "abs" => Abs,
            "sign" => Sign,
            "re" or "real" => Re,
            "im" or "imag" => Im,
            "conj" => Complex.Conjugate,
            "atan2" => Atan2,
            "hypot" => Hypot,
            "pow" => Power,
            "min" => Min,
            "max" => Max,
            "if" => If,
            _ => (Delegate?)null,
        };

    public static Complex Negate(Complex a) => Complex.Zero - a;

    public static Complex Hypot(Complex a, Complex b) => Sqrt(a * a + b * b);

    public static Complex If(Complex condition, Complex then, Complex otherwise) => condition != 0 ? then : otherwise;

    public static Complex Power(Complex a, Complex b) =>
        b == 2 ? a * a
        : a.Imaginary == 0 && b.Imaginary == 0 && (a.Real >= 0 || double.IsInteger(b.Real)) ? Math.Pow(a.Real, b.Real)
        : Complex.Pow(a, b);

    private static Complex Or(Complex a, Complex b) => a != 0 || b != 0 ? 1 : 0;

    private static Complex And(Complex a, Complex b) => a != 0 && b != 0 ? 1 : 0;

    private static Complex AtMost(Complex a, Complex b) => a.Real <= b.Real ? 1 : 0;

    private static Complex AtLeast(Complex a, Complex b) => a.Real >= b.Real ? 1 : 0;

    private static Complex Equal(Complex a, Complex b) => a == b ? 1 : 0;

    private static Complex Unequal(Complex a, Complex b) => a != b ? 1 : 0;

    private static Complex Less(Complex a, Complex b) => a.Real < b.Real ? 1 : 0;

    private static Complex Greater(Complex a, Complex b) => a.Real > b.Real ? 1 : 0;

    private static Complex Divide(Complex a, Complex b) => b.Imaginary == 0 ? a / b.Real : a / b;

    private static Complex Sin(Complex a) => a.Imaginary == 0 ? Math.Sin(a.Real) : Complex.Sin(a);

    private static Complex Cos(Complex a) => a.Imaginary == 0 ? Math.Cos(a.Real) : Complex.Cos(a);

    private static Complex Tan(Complex a) => a.Imaginary == 0 ? Math.Tan(a.Real) : Complex.Tan(a);

    private static Complex Asin(Complex a) =>
        a.Imaginary == 0 && Math.Abs(a.Real) <= 1 ? Math.Asin(a.Real) : Complex.Asin(a);

    private static Complex Acos(Complex a) =>
        a.Imaginary == 0 && Math.Abs(a.Real) <= 1 ? Math.Acos(a.Real) : Complex.Acos(a);

    private static Complex Atan(Complex a) => a.Imaginary == 0 ? Math.Atan(a.Real) : Complex.Atan(a);

    private static Complex Tanh(Complex a) => a.Imaginary == 0 ? Math.Tanh(a.Real) : Complex.Tanh(a);

    private static Complex Exp(Complex a) => a.Imaginary == 0 ? Math.Exp(a.Real) : Complex.Exp(a);

    private static Complex Log(Complex a) => a.Imaginary == 0 && a.Real >= 0 ? Math.Log(a.Real) : Complex.Log(a);

    private static Complex Sqrt(Complex a) => a.Imaginary == 0 && a.Real >= 0 ? Math.Sqrt(a.Real) : Complex.Sqrt(a);

    private static Complex Abs(Complex a) => a.Magnitude;

    private static Complex Sign(Complex a) => a == 0 ? 0 : a / a.Magnitude;

    private static Complex Re(Complex a) => a.Real;

    private static Complex Im(Complex a) => a.Imaginary;

    private static Complex Atan2(Complex y, Complex x) => Math.Atan2(y.Real, x.Real);

    private static Complex Min(Complex a, Complex b) => a.Real <= b.Real ? a : b;

    private static Complex Max(Complex a, Complex b) => a.Real >= b.Real ? a : b;
}
