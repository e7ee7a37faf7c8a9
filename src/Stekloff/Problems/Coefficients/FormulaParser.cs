using System.Globalization;

namespace Stekloff.Problems.Coefficients;

/// <summary>
/// Recursive descent over mathematical notation. The expression libraries for .NET know no imaginary literals and read
/// ^ as exclusive or, which would misread "4+4i" and "x^2".
/// </summary>
internal sealed class FormulaParser(string original, Vocabulary vocabulary)
{
    /// <summary>
    /// A long sum is as deep as it has terms, and evaluating it takes less stack than parsing brackets does.
    /// </summary>
    private const int TermsPerLevel = 5;

    private readonly string _text = Plain(original).ToLowerInvariant();
    private int _at;
    private int _depth;

    /// <summary>The parameters that it has met.</summary>
    public HashSet<string> Parameters { get; } = [];

    private char Next
    {
        get
        {
            while (_at < _text.Length && char.IsWhiteSpace(_text[_at]))
                _at++;
            return _at < _text.Length ? _text[_at] : '\0';
        }
    }

    public Formula Parse()
    {
        if (_text.Length > Limits.ExpressionLength)
            throw new FormatException(
                $"It is longer than the limit of {Limits.ExpressionLength:N0} characters. "
                    + "Give values by region instead."
            );
        Formula formula = Conditional();
        if (Next != '\0' || _at < _text.Length)
            throw Unexpected();
        return formula.Constant is Complex value && !Complex.IsFinite(value)
            ? throw new FormatException("Its value is not finite.")
            : formula;
    }

    private static string Plain(string text) => text.Replace('\u2212', '-').Replace('\u2013', '-').Replace("**", "^");

    private bool Take(string symbol)
    {
        bool found = Next == symbol[0] && _text.AsSpan(_at).StartsWith(symbol);
        _at += found ? symbol.Length : 0;
        return found;
    }

    private void Expect(string symbol)
    {
        if (!Take(symbol))
            throw Next == '\0' ? new FormatException($"A \"{symbol}\" is missing at its end.") : Unexpected();
    }

    private FormatException Unexpected()
    {
        if (Next == ',')
        {
            return new(
                "A comma there is ambiguous. Write 4.5 for a decimal, 4500 for thousands, or 4+5i or "
                    + "(4,5) for a complex number."
            );
        }
        if (_at >= _text.Length)
            return new("It ends where a value should follow.");
        bool startsFactor = char.IsLetterOrDigit(Next) || Next == '(';
        string hint = startsFactor ? " Write * between factors, and no spaces inside a number." : "";
        return new($"Character {_at + 1}, {Text.Quote(Next.ToString())}, is out of place.{hint}");
    }

    private Formula Nested(Func<Formula> parse)
    {
        Formula? formula = ++_depth <= Limits.ExpressionDepth ? parse() : null;
        _depth--;
        return formula?.Depth <= TermsPerLevel * Limits.ExpressionDepth
            ? formula
            : throw new FormatException(
                $"It is nested more than {Limits.ExpressionDepth} deep, or has too many terms. Simplify it."
            );
    }

    private Formula Conditional() =>
        Nested(() =>
        {
            Formula condition = Binary(0);
            if (!Take("?"))
                return condition;
            Formula then = Conditional();
            Expect(":");
            return Formula.Apply(Operations.If, condition, then, Conditional());
        });

    private Formula Binary(int level)
    {
        if (level == Operations.Binary.Length)
            return Signed();
        Formula left = Binary(level + 1);
        for (
            int count = 0;
            Array.Find(Operations.Binary[level], entry => Take(entry.Symbol)) is { Operation: not null } found;
            count++
        )
        {
            if (count > 0 && Operations.Binary[level][0].Symbol == "<=")
                throw new FormatException("Comparisons cannot be chained. Write a < x && x < b.");
            left = Formula.Apply(found.Operation, left, Binary(level + 1));
        }
        return left;
    }

    private Formula Signed()
    {
        if (Take("-"))
            return Formula.Apply(Operations.Negate, Nested(Signed));
        if (Take("+"))
            return Nested(Signed);
        Formula value = Primary();
        return Take("^") ? Formula.Apply(Operations.Power, value, Nested(Signed)) : value;
    }

    private Formula Primary()
    {
        if (char.IsAsciiDigit(Next) || Next == '.')
            return Number();
        if (char.IsLetter(Next) || Next == '_')
            return Named();
        bool opensText = _text.AsSpan(0, _at).IsWhiteSpace();
        if (!Take("("))
            throw Unexpected();
        Formula inner = Conditional();

        // A pair is a complex number only on its own: inside an expression it could be a decimal comma.
        bool isPair =
            opensText && _text.AsSpan().TrimEnd().IndexOf(')') == _text.AsSpan().TrimEnd().Length - 1 && Take(",");
        if (isPair)
        {
            inner = (inner.Constant, Conditional().Constant) is ({ Imaginary: 0 } real, { Imaginary: 0 } imaginary)
                ? new Formula(new Complex(real.Real, imaginary.Real))
                : throw new FormatException("A pair must hold two real numbers, as in (4,5).");
        }
        Expect(")");
        return inner;
    }

    private Formula Number()
    {
        int start = _at;
        void SkipDigits()
        {
            while (_at < _text.Length && (char.IsAsciiDigit(_text[_at]) || _text[_at] == '.'))
                _at++;
        }
        SkipDigits();
        if (_text.AsSpan(_at) is ['e', >= '0' and <= '9', ..] or ['e', '+' or '-', >= '0' and <= '9', ..])
        {
            _at += 2;
            SkipDigits();
        }
        if (
            !double.TryParse(
                _text.AsSpan(start, _at - start),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            )
        )
            throw new FormatException(
                $"{Text.Quote(_text[start.._at])} is not a number. Use one decimal point and no separators."
            );
        bool imaginary = Next is 'i' or 'j' && !IsInWord(_at + 1);
        _at += imaginary ? 1 : 0;
        return new Formula(imaginary ? new Complex(0, value) : value);
    }

    private bool IsInWord(int at) => at < _text.Length && (char.IsLetterOrDigit(_text[at]) || _text[at] == '_');

    private Formula Named()
    {
        int start = _at;
        while (IsInWord(_at))
            _at++;
        string name = _text[start.._at];
        string word = Plain(original)[start.._at];
        Delegate? function = Operations.Named(name);
        if (function is null || Next != '(')
        {
            if (vocabulary.Parameter(word) is string parameter)
            {
                Parameters.Add(parameter);
                return new Formula(vocabulary.Parameters![parameter]);
            }
            if (vocabulary.BuiltIn(name) is Formula value)
                return value;
        }
        if (function is null)
            throw vocabulary.Unknown(word);
        Expect("(");
        List<Formula> arguments = [Conditional()];
        while (Take(","))
            arguments.Add(Conditional());
        Expect(")");
        int wanted = function.Method.GetParameters().Length;
        return arguments.Count == wanted
            ? Formula.Apply(function, [.. arguments])
            : throw new FormatException(
                $"{name} takes {wanted} argument{(wanted > 1 ? "s" : "")}, not {arguments.Count}. "
                    + "Decimals need a point, not a comma."
            );
    }
}
