using System.Globalization;
using Pidgin;
using static Pidgin.Parser;

namespace EcoSweep.Ecology.Formulas;

/// <summary>The syntax of formulas. From loosest to tightest: or, and, not, one comparison, + -, * /, a sign, ^.</summary>
/// <remarks>Only brackets make the parser recurse, so that limiting their depth limits its stack.</remarks>
internal static class Grammar
{
    public static Parser<char, Expression> Formula => field ??= Build(isForModels: false);

    /// <summary>The same with subscripts, as in a[i, j], and arguments that bind a name, as in z = u and x ~ y.</summary>
    public static Parser<char, Expression> Equation => field ??= Build(isForModels: true);

    public static bool IsNameLetter(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private static Parser<char, Expression> Build(bool isForModels)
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
        var word = name.Before(SkipWhitespaces);
        var bindingSign = OneOf(Char('=').Before(Not(Char('='))), Char('~')).Before(SkipWhitespaces);
        var binding = Map(
            (head, value) => (Expression)new Expression.Binding(head.Name, head.Column, head.Sign, value),
            Try(Map((at, text, sign) => (Name: text, Column: at, Sign: sign), column, word, bindingSign)),
            inner);
        var argument = isForModels ? binding.Or(inner) : inner;
        var arguments = argument.Separated(Sign(",")).Between(Sign("("), Sign(")")).Select(list => list.ToArray());
        var subscripts = isForModels
            ? inner.SeparatedAtLeastOnce(Sign(",")).Between(Sign("["), Sign("]")).Select(list => list.ToArray()).Optional()
            : Parser<char>.Return(Maybe.Nothing<Expression[]>());
        var named = Map(Named, column, word, subscripts, arguments.Optional());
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
                            var value = raised is null ? link.Operand : new Expression.Operator("pow", link.Operand, raised);
                            return link.IsNegative ? new Expression.Operator("-", new Expression.Literal(0), value) : value;
                        }
                    )!);

        var sum = Chain(Chain(power, Signs("*", "/")), Signs("+", "-"));
        var comparison = Map(
            (left, rest) => rest.HasValue ? new Expression.Operator(rest.Value.Sign, left, rest.Value.Right) : left,
            sum,
            Map((sign, right) => (Sign: sign, Right: right), Signs("<=", ">=", "==", "!=", "<", ">"), sum).Optional());
        var negation = Map(
            (nots, operand) =>
                nots.Aggregate(operand, (value, _) => new Expression.Operator("==", value, new Expression.Literal(0))),
            Word("not").Or(Sign("!")).Many(),
            comparison);
        whole = Chain(
            Chain(negation, Word("and").Or(Signs("&&", "&")).ThenReturn("&")),
            Word("or").Or(Signs("||", "|")).ThenReturn("|"));
        return SkipWhitespaces.Then(whole).Before(Parser<char>.End);
    }

    private static Expression Named(int column, string name, Maybe<Expression[]> subscripts, Maybe<Expression[]> arguments) =>
        (subscripts.HasValue, arguments.HasValue) switch
        {
            (true, _) => new Expression.Indexed(name, column, subscripts.Value, arguments.GetValueOrDefault()),
            (_, true) => new Expression.Call(name, column, arguments.Value),
            _ when name == "pi" => new Expression.Literal(Math.PI),
            _ => new Expression.Symbol(name, column),
        };

    private static Parser<char, string> Sign(string text) => Try(String(text)).Before(SkipWhitespaces);

    private static Parser<char, string> Signs(params string[] texts) => OneOf(texts.Select(Sign));

    private static Parser<char, string> Word(string text) =>
        Try(String(text).Before(Not(Parser<char>.Token(IsNameLetter)))).Before(SkipWhitespaces);

    private static Parser<char, Expression> Chain(Parser<char, Expression> operand, Parser<char, string> sign) =>
        Map(
            (first, rest) => rest.Aggregate(first, (left, next) => new Expression.Operator(next.Sign, left, next.Right)),
            operand,
            Map((text, right) => (Sign: text, Right: right), sign, operand).Many());
}
