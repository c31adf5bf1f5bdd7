using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Tests.Language;

public class MistakeTests
{
    private const string Sound =
        "set species: i, j; set patches: k; parameter growth[i] = 1; density N[i] = 1; dN[i]/dt = N[i] * growth[i]; ";

    [Theory]
    [InlineData("a[i] = grwth[i]", "6:8: Unknown name 'grwth'. Did you mean 'growth'?")]
    [InlineData("a = exo(1)", "6:5: Unknown function 'exo'. Did you mean 'exp'?")]
    [InlineData("a[k] = N[k]", "6:10: k ranges over patches, and here N takes an index of species.")]
    [InlineData("a = N[i]", "6:7: The index i has no value here.")]
    [InlineData("a = N", "6:5: Line 4 declares N[i].")]
    [InlineData("a[i] = N[m]", "6:10: m is no index. The sets declare i, j, k.")]
    [InlineData("a[i] = sum(i, N[i])", "6:12: The index i is already in use here.")]
    [InlineData("a = N[1.5]", "6:5: A member's position is a whole number")]
    [InlineData("a[i] = N[i + grwth[i]]", "6:14: Unknown name 'grwth'.")]
    [InlineData("density M = 1; M[t + 1] = 2", "7:1: A state takes no time in its brackets. For its value one generation later")]
    [InlineData("a = rnorm(1, 0, 1)", "6:5: A draw is a statement of its own. Write random x ~ normal(mean, sd)")]
    [InlineData("a = ln(2)", "6:5: Unknown function 'ln'. For the natural logarithm, write log(x).")]
    [InlineData("a = ifelse(1, 2, 3)", "6:5: Unknown function 'ifelse'. Write if(condition, then, else).")]
    [InlineData("a = e^2", "6:5: Unknown name 'e'. For a power of e, write exp(x).")]
    [InlineData("a = 5 %% 2", "6:7: Unexpected '%'. For a remainder, write mod(a, b).")]
    [InlineData("solve x: x^2 = 2; measure m = x", "6:7: The equation of solve x is not linear in x, so it needs a guess.")]
    [InlineData("solve x: x + y = 1; solve y: x = y", "7:10: Nothing may depend on itself")]
    [InlineData("density M = 1; dM/dt = jacobian(M, M)", "7:2: Nothing may depend on itself")]
    [InlineData("a = dW", "6:5: For white noise, declare noise W")]
    [InlineData("density M = 1; next M = M", "7:6: A model has rates or next values, and not both.")]
    [InlineData("random x ~ poison(1)", "6:12: Unknown distribution 'poison'. Did you mean 'poisson'?")]
    [InlineData("random x ~ gamma(1)", "6:12: Write gamma(shape, rate), with the values in that order.")]
    [InlineData("random x = 1", "6:8: A random number has ~ and a distribution")]
    [InlineData("parameter x ~ 2 * normal(0, 1)", "6:13: After ~ stands one distribution alone")]
    [InlineData("parameter x ~ normal(0, 1) every 1", "6:28: This is drawn once for a run.")]
    [InlineData("random x[i] ~ multinomial(j, 3, 1)", "6:15: Write x[i] ~ multinomial(i, COUNT, WEIGHT)")]
    [InlineData("random x[i] ~ sample(i, N[i], 1)", "6:15: The number that sample shares out is one for all members of i")]
    [InlineData("random x ~ normal(0, 1); parameter p = x", "7:15: x is drawn as the run goes, and this is fixed before")]
    [InlineData("random x ~ normal(0, 1); variable y = 0; dy/dt = x", "8:9: x has no times at which it is drawn.")]
    [InlineData("noise W; a = 2 * W; measure m = a", "8:13: a uses W, which is white noise, which has no value")]
    [InlineData("noise W; variable y = 0; dy/dt = exp(W)", "8:2: A rate must be linear in white noise")]
    [InlineData("require N[i] > 0", "6:11: The index i has no value here. To require it of every member, write minimum")]
    [InlineData("stage a: N[i] -> b(N[i]); stage b", "6:18: The stage b has not ended when a needs it. Write it above a.")]
    [InlineData("stage a; stage b; x = b(1); measure m = a(x)", "9:15: x reads the stage b, which has not ended when a")]
    [InlineData("stage a[i] in turn: N[i] -> a[i](1)", "6:29: The stage a has not ended when a needs it. To carry a value on")]
    [InlineData("stage a; at 1: N[i] -> a(1)", "7:15: The stage a is known only once it has run")]
    [InlineData("stage a; peaks p = a(1)", "7:11: The stage a is known only once it has run")]
    [InlineData("stage a[i]: N[i] -> 0", "6:7: Say where the members of a start.")]
    [InlineData("stage a in turn", "6:7: Only members take turns")]
    [InlineData("stage a from b; stage b", "6:14: b has not run when a starts.")]
    [InlineData("stage a from strat", "6:14: After from stands start or an earlier stage, and strat is none. Did you mean")]
    [InlineData("stage a from 10", "6:13: After from stands start or an earlier stage. For a length of time, write for.")]
    [InlineData("stage a[i] from start; stage b from a", "7:14: Line 6 declares a[i]. Give as many indices")]
    [InlineData("stage a until 10", "6:7: After a stage's name and indices may stand")]
    [InlineData("stage a for 1 for 2", "6:15: After a stage's name and indices may stand")]
    [InlineData("stage a for N[1]", "6:13: A stage's origin and length are fixed before it starts")]
    [InlineData("stage a N[1] -> 0", "6:7: A stage needs a colon before its change")]
    [InlineData("stage: N[1] -> 0", "6:1: A stage needs a name")]
    [InlineData("stage start", "6:7: start is a word of the language.")]
    [InlineData("stage a: N[i] -> 0, N[1] -> 1", "6:21: This change sets N twice.")]
    [InlineData("stage a: N[i] -> time_mean(N[i])", "6:18: time_mean is known only after the run")]
    [InlineData("stage a[i] in turn; measure m = a", "7:13: a is a stage. To read a formula at its end, write a[i](FORMULA).")]
    [InlineData("peaks p = N[1]; measure m = p", "7:13: p is a list of peaks")]
    [InlineData("measure m = lyapunov", "6:13: Write lyapunov(), with empty round brackets.")]
    [InlineData("measure m = time_autocorrelation(N[1], t)", "6:9: The lag of time_autocorrelation stays constant")]
    [InlineData("a = N[0]", "6:5: Members are counted from 1.")]
    [InlineData("a = N[count(patches)]", "6:13: Here N takes a member of species.")]
    [InlineData("a = species", "6:5: species is a set. For its size, write count(species).")]
    [InlineData("a = count(specie)", "6:11: count takes the name of a set, and specie is none. Did you mean 'species'?")]
    [InlineData("a = minimum(1, 2)", "6:5: Write minimum(INDEX, FORMULA), or for two values min(a, b).")]
    [InlineData("a = average(x ~ uniform(0, 1), x)", "6:5: Write average(x ~ normal(MEAN, SD), FORMULA in x).")]
    [InlineData("a = derivative(z = 1, 2)", "6:16: The formula does not use z.")]
    [InlineData("b = 1; a = derivative(b = 1, b)", "7:16: b is already declared on line 6.")]
    [InlineData("a[i] = if(i = 1, 1, 0)", "6:11: Only derivative and average give a value a new name. Write == to compare.")]
    [InlineData("a = exp(1, 2)", "6:5: exp takes 1 argument, not 2.")]
    [InlineData("f(z) = z(2)", "6:8: z is one number, and takes no brackets.")]
    [InlineData("a = b; b = a", "7:5: Nothing may depend on itself, but a uses b uses a.")]
    [InlineData(
        "variable x = a; a = x; dx/dt = 0", "7:5: Nothing may depend on itself, but the start of x uses a uses the start of x.")]
    [InlineData("parameter a = N[1]", "6:15: A parameter stays constant, so its default cannot use N.")]
    [InlineData("b = 2*t; parameter a = b", "7:15: A parameter stays constant, so its default cannot use t.")]
    [InlineData("variable u[i] = 0", "6:10: u has no rate. Add du[i]/dt = ...")]
    [InlineData("dN[j]/dt = 0", "6:2: N already has a rate on line 5.")]
    [InlineData("dM/dt = 0", "6:2: M is no density or variable.")]
    [InlineData("variable u[i] = 0; du[k]/dt = 0", "7:2: A rate has indices of the same sets as its state. Write du[i]/dt.")]
    [InlineData("growth = 2", "6:1: growth is already declared on line 3.")]
    [InlineData("i = 2", "6:1: i is already declared on line 1.")]
    [InlineData("parameter rtol = 2", "6:11: rtol is a setting of the solver.")]
    [InlineData("measure richness = 2", "6:9: richness is a column of the results, in runs.csv")]
    [InlineData("parameter pi = 3", "6:11: pi is a word of the language.")]
    [InlineData("paramter a = 2", "6:1: Unknown kind of statement 'paramter'. Did you mean 'parameter'?")]
    [InlineData("set stages", "6:5: A set lists the indices that range over it")]
    [InlineData("parameter a(z) = 2", "6:13: Only a helper takes arguments.")]
    [InlineData("a + 1 = 2", "6:1: Left of = stand only names")]
    [InlineData("+ 2", "6:1: A statement starts with a name. To continue the line before, indent this one.")]
    [InlineData("a[i] = N[i", "6:9: This '[' is never closed.")]
    [InlineData("a[i] = 1 # one;    # two;    + 2 N[i]", "8:8: Unexpected 'N'. An operator is missing")]
    [InlineData("at 1 N[i] -> 0", "6:1: An event needs a colon before its change")]
    [InlineData("at 1: N[i] = 0", "6:7: A change is a state, an arrow and its new value")]
    [InlineData("at 1: N[i] -> 0,", "6:17: A change is a state, an arrow and its new value")]
    [InlineData("at 1: 2 * N[i] -> 0", "6:7: Left of -> stands only a state")]
    [InlineData("at 1: growth[i] -> 0", "6:7: Only states change, and growth is a parameter. Declare it as a variable")]
    [InlineData("a = 1; at 1: a -> 0", "7:7: Only states change, and a is computed from them.")]
    [InlineData("at 1: t -> 0", "6:7: Only states change, and t is none.")]
    [InlineData("at 1: M[i] -> 0", "6:7: Unknown name 'M'.")]
    [InlineData("at 1: N -> 0", "6:7: Line 4 declares N[i].")]
    [InlineData("at 1: N[i + 1] -> N[i]", "6:7: Left of ->, an index stands alone.")]
    [InlineData("at 1: N[1] -> N[j]", "6:17: The index j has no value here. Sum over it, or add it to the indices left of ->.")]
    [InlineData("at 1: N[i] -> 0, N[2] -> 1", "6:18: This change sets N twice.")]
    [InlineData("at i: N[i] -> 0, N[i] -> 1", "6:18: This change sets N twice.")]
    [InlineData("at N[1]: N[i] -> 0", "6:4: An event's times are fixed at the start, so they cannot use N.")]
    [InlineData("every 2 from t: N[i] -> 0", "6:14: An event's times are fixed at the start, so they cannot use t.")]
    [InlineData("variable c = 0; when N[1] >: c -> 1", "7:12: The formula ends too early.")]
    [InlineData("evry 2: N[i] -> 0", "6:1: Unknown kind of event 'evry'. Did you mean 'every'?")]
    [InlineData("N[i] -> 0", "6:1: A change needs a time or a condition before it")]
    [InlineData("variable u = 0; du/dt = time_mean(u)", "7:9: time_mean is known only after the run")]
    [InlineData("a = time_sd(N[1]); when a > 1: N[i] -> 0", "7:6: a uses time_sd, which is known only after the run")]
    [InlineData("measure m = time_correlation(N[1])", "6:13: time_correlation takes 2 arguments, not 1.")]
    [InlineData("measure m = time_mean", "6:13: time_mean needs a formula in round brackets")]
    [InlineData("measure m = time_men(N[1])", "6:13: Unknown function 'time_men'. Did you mean 'time_mean'?")]
    [InlineData("measure m = derivative(z = 1, time_mean(z * N[1]))", "6:9: A statistic over time cannot use the new name")]
    [InlineData("measure m = time_sd(time_sd(time_sd(time_sd(t))))", "6:9: Statistics over time may nest at most 3 deep.")]
    public void A_mistake_is_told_once_with_its_place_and_its_fix(string statements, string start) =>
        Assert.StartsWith($"m.model:{start}", Assert.Single(Mistakes(Sound + statements)));

    [Fact]
    public void All_mistakes_come_at_once_and_none_follows_from_another() =>
        Assert.Equal(
            ["1:1", "2:19", "3:9", "4:5"],
            Mistakes("paramter r = 1; parameter K = (1 +); density N = K; a = rr * K * r")
                .Select(line => line[8..line.IndexOf(": ", StringComparison.Ordinal)]));

    [Theory]
    [InlineData("N[k - 1]", "3:12: N is asked for member 0 of line, which has 9.")]
    [InlineData("if(k > 1, N[k + 1], 0)", "3:22: N is asked for member 10 of line, which has 9.")]
    [InlineData("if(N[k] > 1, N[k - 1], 0)", "3:25: N is asked for member 0")]
    [InlineData("N[10]", "3:12: N is asked for member 10")]
    [InlineData("h[k - 2]; h[k] = k", "3:12: h is asked for member -1")]
    [InlineData("if(k > 1, N[k - 1], N[count(line)])", null)]
    [InlineData("if(N[k] > 0 and k < count(line), N[k + 1], 0)", null)]
    [InlineData("if(k > 1, h[k], 0); h[k] = N[k - 1]", null)]
    [InlineData("sum(l, if(l == k + 1, N[l - 1], 0))", null)]
    [InlineData("0; at 1: N[10] -> 0", "4:7: N is asked for member 10")]
    [InlineData("0; measure m[k] = time_mean(N[k + 1])", "4:26: N is asked for member 10")]
    public void Reaching_outside_a_set_is_a_mistake_unless_an_if_on_the_index_prevents_it(string rate, string? start)
    {
        // Another layout of the same equations is compiled first, and must not lend its places.
        var text = $"set line: k, l; density N[k] = 1; dN[k]/dt = {rate}";
        Written.Scenario("# A title; ; " + text.Replace(" = ", "   = "));

        var problems = Written.Scenario(text, ("line", 9)).Check();

        Assert.Equal(start is null ? 0 : 1, problems.Count);
        Assert.All(problems, problem => Assert.StartsWith($"m.model:{start}", problem.Message));
    }

    [Fact]
    public void A_text_past_a_limit_is_refused()
    {
        (string Text, string Reason)[] cases =
        [
            (new string('#', ModelLimits.Characters + 1), "at most 100000 characters"),
            (Lines(ModelLimits.Statements, n => $"a{n} = 1"), "at most 500 statements"),
            ("a = 1" + new string(' ', ModelLimits.StatementCharacters) + "+ 1", "at most 4000 characters"),
            ("a = 1" + string.Concat(Enumerable.Repeat("+t", 1500)), "at most 250 operations"),
            ($"a = {new string('(', 31)}1{new string(')', 31)}", "at most 30 deep"),
            (Lines(9, n => $"set s{n}: i{n}"), "at most 10 sets"),
            ("set s: a, b; x[i, j, k, a, b] = 1", "The limit is 4 indices"),
            (Lines(400, n => $"a{n} = sin(1 + a{n + 1})") + "a400 = t; measure m = a0", "nests more than 500 operations"),
            (Lines(40, n => $"f{n}(z) = f{n + 1}(z + t) * f{n + 1}(z * t)") + "f40(z) = z; measure m = f0(t)", "too large to"),
        ];

        Assert.All(cases, each => Assert.Contains(each.Reason, Assert.Single(Mistakes(Sound + each.Text))));
    }

    [Theory]
    [InlineData("density N[i, j] = 1; dN[i, j]/dt = 0", 500, "250,000 states")]
    [InlineData("density N[i] = 1; parameter B[i, j, k] = 1; dN[i]/dt = sum(j, k, B[i, j, k])", 400, "array entries")]
    [InlineData("density N[i] = 1; dN[i]/dt = sum(j, exp(N[i] * N[j]))", 100_000, "operations in one evaluation")]
    [InlineData("density N[i] = 1; dN[i]/dt = 0", 100_001, "s must be from 1 to 100000")]
    [InlineData("density N[i] = 1; dN[i]/dt = 0; measure m[i, j] = N[i] * N[j]", 1500, "m, each run would keep more than")]
    public void Sets_past_a_limit_are_refused_before_any_memory_is_taken(string statements, int size, string reason) =>
        Assert.Contains(reason, Assert.Single(Written.Scenario("set s: i, j, k; " + statements, ("s", size)).Check()).Message);

    [Theory]
    [InlineData("set s: i; density N[i] = 1; dN[i]/dt = 0", "The set s has no members.")]
    [InlineData("parameter r; density N = 1; dN/dt = r", "r has no default in m.model, so it must be given.")]
    [InlineData("density N = 1; dN/dt = sin(t)", "The rates of m.model use t, so it never settles. Set end_time.")]
    [InlineData("density N = 1; next N = N + sin(t)", "A next value of m.model uses t, so it never settles. Set end_time. If")]
    [InlineData("density N = 1; at rate 1: N -> 2", "m.model draws as it goes, so it never settles. Set end_time.")]
    [InlineData("density N = 1; when t > N: N -> 2", "An event of m.model uses t, so it never settles.")]
    [InlineData("density N = 1; dN/dt = -N; measure m = time_max(t * N)", "A statistic of m.model uses t")]
    public void What_a_scenario_lacks_is_named(string text, string start) =>
        Assert.StartsWith(start, Assert.Single(Written.Scenario(text).Check()).Message);

    [Theory]
    [InlineData("dN[i]/dt = N[i] * log(2.5 - i)", "The rate dN[3]/dt is not a finite number at time 0.")]
    [InlineData("dN[i]/dt = if(i == 2, sqrt(2 - N[i]) + 1, 0)", "The rate dN[2]/dt is not a finite number just after time 0.61")]
    [InlineData("dN[i]/dt = (i == 2) * N[i]^2", "N[2] grows without bound near time ")]
    [InlineData("dN[i]/dt = p[i]; parameter p[i] = 1 / (i - 2)", "The default of p[2] is not a finite number.")]
    [InlineData("dN[i]/dt = 0; density M[i] = 2 - i; dM[i]/dt = 0", "The start of M[3] is below 0.")]
    public void A_run_that_cannot_go_on_names_the_equation_and_the_member(string statements, string start)
    {
        var outcome = Written.Run("set s: i; density N[i] = 1; " + statements, ("s", 3));

        Assert.Equal(RunStatus.Failed, outcome.Status);
        Assert.StartsWith(start, outcome.Message);
    }

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(n => line(n) + "; "));

    private static string[] Mistakes(string text) =>
        Assert.ThrowsAny<FormatException>(() => Written.Scenario(text)).Message.Split('\n');
}
