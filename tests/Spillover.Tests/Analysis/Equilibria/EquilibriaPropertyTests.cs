using CsCheck;

namespace Spillover.Tests;

// Parameters run from 1e-6 to 1e6, each independently of the others.
public class EquilibriaPropertyTests
{
    private static readonly Gen<double> Wide =
        Gen.Int[100, 999].Select(Gen.Int[-8, 3], (digits, power) => (digits * ((Rational)10).Pow(power)).ToDouble());

    private static IEnumerable<Model> Draw(Model model, int count) => Wide.Array[model.Parameters.Count].Seeded(count)
        .Select(values => model.With(model.Parameters.Names.Zip(
            values, (name, value) => KeyValuePair.Create(name, name == "p" ? 1 / (1 + value) : value))));

    private static Rational Exactly(Model model, Expr formula) =>
        model.Expand(formula)
            .TryEvaluateExactly(model.ExactValues)!.Value;

    [Fact]
    public void Coexistence_with_sedentary_predators_is_its_closed_form_and_is_stable()
    {
        var feasible = 0;
        foreach (var model in Draw(Catalogue.Quaglia, 200).Select(model => model.With("n12 = 0, n21 = 0")))
        {
            string[] formulas =
            [
                "mu1/(a*e)",
                "mu2/(a*e)",
                "(r*(1 - mu1/(k1*a*e)) + m12*mu2/mu1 - m21)/a",
                "(r*(1 - mu2/(k2*a*e)) + m21*mu1/mu2 - m12)/a",
            ];
            var expected = formulas.Select(formula => Exactly(model, formula).ToDouble()).ToArray();
            var interior = model.Equilibria().Interior;
            Assert.Equal(expected.Min() > 0 ? [expected] : [], interior.Select(each => each.State.Numbers.ToArray()));
            Assert.All(interior, each => Assert.Equal(Stability.Stable, each.Stability));
            feasible += interior.Count;
        }

        Assert.InRange(feasible, 10, 190);
    }

    [Fact]
    public void Stability_agrees_with_the_Routh_Hurwitz_criterion_in_exact_arithmetic()
    {
        var sessile = Catalogue.PilyuginLotkaVolterra.With("Dx = 0");
        var criterion = sessile.Jacobian()
            .Substitute("x1 = d + Dy*fx/r, y1 = r, x2 = d + fy - Dy*fx/(r - fx), y2 = r - fx").RouthHurwitz();
        var interior = Draw(sessile, 300).SelectMany(model => model.With("Dx = 0").Equilibria().Interior).ToList();
        Assert.All(interior, each => Assert.Equal(Exactly(each.Model, criterion) == 1, each.IsStable));
        Assert.Contains(interior, each =>
            Math.Abs(each.LeadingReal) < 1e-17 * each.Eigenvalues.Max(eigenvalue => eigenvalue.Magnitude));
    }

    [Fact]
    public void A_population_persists_exactly_when_the_origin_is_unstable() =>
        Assert.All(Draw(Catalogue.PilyuginLogistic, 200), model =>
        {
            var persists = Exactly(model, "r > D | (r - D)*(r - f - D) < D^2") == 1;
            Assert.Equal(persists ? [Stability.Unstable, Stability.Stable] : [Stability.Stable],
                model.Equilibria().Select(each => each.Stability));
        });

    [Fact]
    public void Migrating_predators_coexist_in_one_state_exactly_when_they_can_invade() =>
        Assert.All(Draw(Catalogue.Quaglia, 150), model =>
        {
            var equilibria = model.Equilibria();
            Assert.Equal(equilibria.Where("Q1 > 0 & P1 == 0").Single().IsStable ? 0 : 1, equilibria.Interior.Count);
        });

    // A competitive system that keeps solutions bounded has indices that sum to one over the equilibria that cannot be
    // invaded.
    [Fact]
    public void Indices_of_uninvadable_competitors_sum_to_one() => Assert.All(Draw(Catalogue.Sadykov, 100), model =>
    {
        var indices = from each in model.Equilibria()
                      let invadable = Invades(each, "m1", 0, 1) || Invades(each, "n1", 2, 3)
                      let growing = each.Eigenvalues.Count(eigenvalue => eigenvalue.Real > 0)
                      where !invadable
                      select growing % 2 == 0 ? 1 : -1;
        Assert.Equal(1, indices.Sum());

        static bool Invades(Equilibrium at, string species, params int[] rows) => at.State[species] == 0
            && at.Model.Jacobian().Submatrix(rows).RouthHurwitz().TryEvaluateExactly(
                at.Model.Parameters.Concat(at.State)
                    .ToDictionary(each => each.Key, each => Rational.FromDouble(each.Value))) == 0;
    });

    [Theory]
    [InlineData("pilyugin-lotka-volterra", 30)]
    [InlineData("pilyugin-rosenzweig-macarthur", 30)]
    [InlineData("sadykov", 20)]
    [InlineData("jiao-specialist", 30)]
    [InlineData("jiao-generalist", 4)]
    public void Units_and_order_of_states_do_not_matter(string name, int count) =>
        Assert.All(Draw(Catalogue.Get(name), count), model =>
        {
            var units = model.States.Select((state, i) => (Name: state, Size: Math.Pow(10, 3 * (i % 3) - 4))).ToArray();
            var rescaled = units.ToDictionary(unit => unit.Name, unit => (Expr)unit.Size * unit.Name);
            var twin = Model.Parse($"par {model.Parameters}\n" + string.Concat(
                units.Zip(model.Equations, (unit, rate) =>
                    $"{unit.Name}' = {rate.Substitute(rescaled) / unit.Size}\n").Reverse()));
            var (original, changed) = (model.Equilibria(), twin.Equilibria());

            Assert.True(original.IsComplete && changed.IsComplete);
            Assert.Equal(original.Count, changed.Count);
            Assert.All(original, each => Assert.Contains(changed, other => other.Stability == each.Stability
                && units.All(unit =>
                    Math.Abs(other.State[unit.Name] * unit.Size - each.State[unit.Name])
                        <= 1e-15 * each.State[unit.Name])));
        });

    [Theory]
    [InlineData("pilyugin-rosenzweig-macarthur")]
    [InlineData("quaglia")]
    [InlineData("sadykov")]
    public void The_search_finds_nothing_that_elimination_does_not(string name) =>
        Assert.All(Draw(Catalogue.Get(name), 12), model =>
        {
            var (exact, searched) = (model.Equilibria(), new EquilibriumSearch(model, effort: 0.1).Run());
            Assert.InRange(searched.Count, 1, exact.Count);
            Assert.All(searched, each => Assert.Contains(exact, other =>
                other.State.Numbers.Zip(each.State.Numbers)
                    .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-6 * pair.First)));
        });
}
