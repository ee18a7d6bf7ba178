namespace Spillover.Tests;

public class ModelTests
{
    private static readonly Model Logistic = Catalogue.PilyuginLogistic;

    [Fact]
    public void With_gives_a_new_model_and_keeps_the_compiled_code()
    {
        var changed = Logistic.With("D = 2/3, f = 0");
        Assert.Equal((2.0 / 3, 0, 1), (changed.Parameters["D"], changed.Parameters["f"], Logistic.Parameters["D"]));
        Assert.Equal(new Rational(2, 3), changed.ExactValues[changed.Parameters.Names[3]]);
        Assert.Same(Logistic.Compiled, changed.Compiled);
    }

    [Fact]
    public void A_tied_parameter_follows_until_it_is_set_again()
    {
        var tied = Logistic.With("f = r/4").With("r", 8);
        Assert.Equal((2, 6), (tied.Evaluate("f"), tied.Evaluate("rt")));
        Assert.DoesNotContain("f", tied.Parameters.Names);
        Assert.Equal(3, tied.With("f", 3).With("r", 1).Evaluate("f"));
    }

    [Fact]
    public void Names_match_exactly_first_and_then_in_any_case()
    {
        var model = Model.Parse("par k=1, K=2, Rate=3\nx' = k + 10*K + 100*rate");
        Assert.Equal(321, model.Evaluate(model.Equations[0]));
        Assert.Equal(5, model.With("RATE", 5).Parameters["rate"]);
        Assert.Contains(
            "ambiguous", Assert.Throws<InputException>(() => Model.Parse("par ab=1, AB=2\nx' = Ab")).Message);
    }

    [Theory]
    [InlineData("K = 0", "K must be in the range (0, inf), but is 0")]
    [InlineData("D = -1", "D must be in the range [0, inf)")]
    [InlineData("D = NaN", "D must be a finite number")]
    [InlineData("D = -Infinity", "D must be a finite number")]
    [InlineData("D = 1/0", "D must be a finite number")]
    [InlineData("Dd = 1", "Did you mean 'D'?")]
    [InlineData("u1 = 1", "'u1' is not a parameter: it is a state")]
    [InlineData("rt = 1", "defined as r - f")]
    [InlineData("f = rt", "in terms of itself")]
    [InlineData("K = r - 3", "K, tied to r - 3, must be in the range")]
    [InlineData("f = 1, f = 2", "given twice")]
    public void Bad_parameters_are_refused_by_name(string assignments, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Logistic.With(assignments)).Message);

    [Theory]
    [InlineData("u1 = -1", "u1 must be in the range")]
    [InlineData("u2 = NaN", "u2 must be a finite number")]
    [InlineData("r = 1", "'r' is not a state: it is a parameter. The nearest state is 'u1'")]
    [InlineData("u22 = 1", "Did you mean 'u2'?")]
    public void Bad_starts_are_refused_by_name(string state, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Logistic.StartAt(state)).Message);

    [Fact]
    public void The_first_integral_of_Lotka_Volterra_has_no_rate_of_change()
    {
        var model = Model.Parse("x' = x*(1 - y)\ny' = y*(x - 1)").Define("V = x - ln(x) + y - ln(y)");
        var point = new Dictionary<string, Rational> { ["x"] = new(7, 3), ["y"] = new(2, 11) };
        Assert.Equal(0, model.RateOf("V").TryEvaluateExactly(point));
        Assert.NotEqual(0, model.RateOf("V + x").TryEvaluateExactly(point));
    }

    [Fact]
    public void Compiled_derivatives_match_the_closed_form()
    {
        var (jacobian, byFishing) = (new double[4], new double[2]);
        Logistic.Compiled.Jacobian(0, [0.25, 3], Logistic.Parameters.Span, jacobian);
        Logistic.Compiled.RatesBy("f")(0, [0.25, 3], Logistic.Parameters.Span, byFishing);
        Assert.Equal([0, 1, 1, -12], jacobian);
        Assert.Equal([0, -3], byFishing);
    }

    [Fact]
    public void Text_of_a_model_reads_back_as_the_same_model() =>
        Assert.All(Catalogue.Names.Select(Catalogue.Get), model =>
        {
            var copy = Model.Parse(model.ToString());
            Assert.Equal(model.Equations, copy.Equations);
            Assert.Equal(model.Parameters, copy.Parameters);
            Assert.Equal(model.Start, copy.Start);
            Assert.Equal(model.Source.Annotations.ToDictionary(), copy.Source.Annotations.ToDictionary());
        });

    [Fact]
    public void A_name_cannot_be_defined_twice() => Assert.Throws<InputException>(() => Logistic.Define("r = 2*K"));
}
