using System.Linq.Expressions;

namespace Stekloff.Problems.Coefficients;

/// <summary>A parsed complex expression in x, y and z. Constant parts are worked out as it is built.</summary>
internal sealed record Formula(
    Complex? Constant,
    int Axis = -1,
    Delegate? Operation = null,
    Formula[]? Arguments = null
)
{
    /// <summary>Whether it holds a constant that is not real.</summary>
    public bool HasImaginaryPart =>
        Constant?.Imaginary is not (null or 0) || (Arguments?.Any(argument => argument.HasImaginaryPart) ?? false);

    /// <summary>The longest chain of operations, which bounds the recursion of everything that walks it.</summary>
    public int Depth { get; } = 1 + (Arguments?.Max(argument => argument.Depth) ?? 0);

    /// <exception cref="FormatException">With a message for the user.</exception>
    public static Formula Parse(string text, Vocabulary? vocabulary = null) =>
        new FormulaParser(text, vocabulary ?? new()).Parse();

    /// <summary>The parameters that a valid expression uses.</summary>
    public static HashSet<string> ParametersIn(string text, Vocabulary vocabulary)
    {
        var parser = new FormulaParser(text, vocabulary);
        parser.Parse();
        return parser.Parameters;
    }

    /// <summary>Null for text that is not a number.</summary>
    public static Complex? ConstantOf(string text, Vocabulary? vocabulary = null)
    {
        try
        {
            return Parse(text, vocabulary).Constant;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    /// <param name="operation">A static method on complex numbers.</param>
    public static Formula Apply(Delegate operation, params Formula[] arguments)
    {
        if (Array.Exists(arguments, argument => argument.Constant is null))
            return new Formula(null, Operation: operation, Arguments: arguments);
        Complex Value(int i) => arguments[i].Constant!.Value;
        return new Formula(
            operation switch
            {
                Func<Complex, Complex> unary => unary(Value(0)),
                Func<Complex, Complex, Complex> binary => binary(Value(0), Value(1)),
                _ => ((Func<Complex, Complex, Complex, Complex>)operation)(Value(0), Value(1), Value(2)),
            }
        );
    }

    /// <summary>Machine code for the whole expression.</summary>
    public Func<double, double, double, Complex> Compile()
    {
        ParameterExpression[] position =
        [
            Expression.Parameter(typeof(double)),
            Expression.Parameter(typeof(double)),
            Expression.Parameter(typeof(double)),
        ];
        Expression Pair(Expression real, double imaginary) =>
            Expression.New(
                typeof(Complex).GetConstructor([typeof(double), typeof(double)])!,
                real,
                Expression.Constant(imaginary)
            );
        Expression Build(Formula part) =>
            part.Constant is Complex value ? Pair(Expression.Constant(value.Real), value.Imaginary)
            : part.Operation is null ? Pair(position[part.Axis], 0)
            : Expression.Call(part.Operation.Method, part.Arguments!.Select(Build));
        return Expression.Lambda<Func<double, double, double, Complex>>(Build(this), position).Compile();
    }
}
