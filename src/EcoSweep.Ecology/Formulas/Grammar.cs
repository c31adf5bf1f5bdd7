using System.Globalization;
using Pidgin;
using static Pidgin.Parser;

namespace EcoSweep.Ecology.Formulas;

/// <summary>The syntax of formulas. From loosest to tightest: or, and, not, one comparison, + -, * /, a sign, ^.</summary>
/// <remarks>Only brackets make the parser recurse, so that limiting their depth limits its stack.</remarks>
internal static class Grammar
{
    public static Parser<char, Expression> Formula { get; } = Build();

    private static Parser<char, Expression> Build()
    {
        Parser<char, Expression>? whole = null;
        var inner = Rec(() => whole!);
        var column = Parser<char>.CurrentOffset.Select(offset => (int)offset + 1);

        var digits = Parser<char>.Token(char.IsAsciiDigit).SkipAtLeastOnce();
        var exponent = Try(CIChar('e').Then(OneOf('+', '-').Optional()).Then(digits));
        var number = digits
            .Before(Char('.').Then(digits.Optional()).Optional())
            .Or(Try(Char('.').Then(digits)))
            .Then(exponent.Optional())
            .Slice((text, _) => (Expression)new Expression.Literal(double.Parse(text, CultureInfo.InvariantCulture)));

        var name = Parser<char>.Token(letter => char.IsLetter(letter) || letter == '_')
            .Then(Parser<char>.Token(IsNameLetter).SkipMany())
            .Slice((text, _) => text.ToString());
        var arguments = inner.Separated(Sign(",")).Between(Sign("("), Sign(")"));
        var named = Map(
            (at, word, list) =>
                list.HasValue ? new Expression.Call(word, at, [.. list.Value])
                : word == "pi" ? new Expression.Literal(Math.PI)
                : (Expression)new Expression.Symbol(word, at),
            column,
            name.Before(SkipWhitespaces),
            arguments.Optional());
        var atom = OneOf(number.Before(SkipWhitespaces), named, inner.Between(Sign("("), Sign(")")));

        // As in mathematics and R, -a^b is -(a^b), a^-b is allowed, and a^b^c is a^(b^c).
        var signed = Map(
            (signs, operand) => (IsNegative: signs.Count(sign => sign == "-") % 2 == 1, Operand: operand),
            Signs("-", "+").Many(),
            atom);
        var power = signed
            .SeparatedAtLeastOnce(Signs("^", "**"))
            .Select(chain =>
                chain
                    .Reverse()
                    .Aggregate(
                        (Expression?)null,
                        (raised, link) =>
                        {
                            var value = raised is null ? link.Operand : new Expression.Call("pow", 0, link.Operand, raised);
                            return link.IsNegative ? new Expression.Call("-", 0, new Expression.Literal(0), value) : value;
                        }
                    )!);

        var sum = Chain(Chain(power, Signs("*", "/")), Signs("+", "-"));
        var comparison = Map(
            (left, rest) => rest.HasValue ? new Expression.Call(rest.Value.Sign, 0, left, rest.Value.Right) : left,
            sum,
            Map((sign, right) => (Sign: sign, Right: right), Signs("<=", ">=", "==", "!=", "<", ">"), sum).Optional());
        var negation = Map(
            (nots, operand) =>
                nots.Aggregate(operand, (value, _) => new Expression.Call("==", 0, value, new Expression.Literal(0))),
            Word("not").Or(Sign("!")).Many(),
            comparison);
        whole = Chain(
            Chain(negation, Word("and").Or(Signs("&&", "&")).ThenReturn("&")),
            Word("or").Or(Signs("||", "|")).ThenReturn("|"));
        return SkipWhitespaces.Then(whole).Before(Parser<char>.End);
    }

    private static bool IsNameLetter(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private static Parser<char, string> Sign(string text) => Try(String(text)).Before(SkipWhitespaces);

    private static Parser<char, string> Signs(params string[] texts) => OneOf(texts.Select(Sign));

    private static Parser<char, string> Word(string text) =>
        Try(String(text).Before(Not(Parser<char>.Token(IsNameLetter)))).Before(SkipWhitespaces);

    private static Parser<char, Expression> Chain(Parser<char, Expression> operand, Parser<char, string> sign) =>
        Map(
            (first, rest) => rest.Aggregate(first, (left, next) => new Expression.Call(next.Sign, 0, left, next.Right)),
            operand,
            Map((text, right) => (Sign: text, Right: right), sign, operand).Many());
}
