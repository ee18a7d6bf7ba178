using CsCheck;
using static Spillover.Tests.Diagrams;

namespace Spillover.Tests;

/// <summary>Diagrams built to defeat the usual shortcuts, each with a known answer.</summary>
public class HardDiagramTests
{
    [Theory]
    [InlineData(1e-2, 10)]
    [InlineData(1e-4, 10)]
    [InlineData(1e-5, 1e4)]
    public void Close_pairs_of_points_are_both_found(double gap, double to)
    {
        Of("par g=1; a = (p - 1)*(1 + g - p); x' = a*(x - 1) - (y - 1); y' = (x - 1) + a*(y - 1)").With("g", gap)
            .Continue("p", 0, to)
            .Has(1e-9, (Hopf, 1), (Hopf, 1 + gap));
        Of("par g=1; x' = x*((p - 1)*(1 + g - p) - x)").With("g", gap).Continue("p", 0, to)
            .Has(1e-9, (Cross, 1), (Cross, 1 + gap)).CoversOnce(1 + gap / 2);
        Of("par g=1; x' = p - 1 + 3*g*(x - 2) - (x - 2)^3").With("g", gap).Continue("p", 0, to)
            .Has(1e-10, (Fold, 1 - 2 * Math.Pow(gap, 1.5)), (Fold, 1 + 2 * Math.Pow(gap, 1.5)));
    }

    [Fact]
    public void A_constant_without_arguments_may_be_in_the_rates() =>
        Of("x' = x*(p - pi - x/pi)").Continue("p", 0, 5).Has(1e-9, (Cross, Math.PI));

    [Theory]
    [InlineData("x' = -(p - 1)^2*(x - 1) - (y - 1); y' = (x - 1) - (p - 1)^2*(y - 1)")] // A pair touches the axis.
    [InlineData("x' = (p + 1)*(x - 1); y' = 2*(1 - y)")] // A neutral saddle.
    [InlineData("x' = x*((p + 1) - y); y' = y*(x - 1/3)")] // Centres all along.
    [InlineData("x' = p - 1 - (x - 2)^3")] // The branch stands upright but does not turn.
    [InlineData("x' = x*(p - 1 - x) + 1e-8")] // A broken transcritical point.
    [InlineData("x' = y; y' = p + 1 - x - y")] // A state that is zero without its face being invariant.
    [InlineData("x' = 1 - p - x")] // The branch leaves the nonnegative states.
    [InlineData("x' = 1 - (p - 1)*x")] // The branch comes in from infinity.
    [InlineData("x' = sqrt(p) - x")] // The equations end with the range.
    [InlineData("x' = 1 - p - x^1.5")] // The equations end with the nonnegative states.
    // In the last, a pair jumps over the axis.
    [InlineData("a = if(p < 1)then(-1)else(1); x' = a*(x - 1) - (y - 1); y' = (x - 1) + a*(y - 1)")]
    public void No_false_points(string equations) => Assert.NotEmpty(Of(equations).Continue("p", 0, 3).Has(0).Branches);

    [Fact]
    public void Broken_pitchfork_is_a_fold_on_a_detached_branch() =>
        Of("x' = (p - 1)*(x - 2) - (x - 2)^3 + 2e-9").Continue("p", 0, 3)
            .Has(1e-10, (Fold, 1 + 3e-6)).CoversOnce(0.5, 2);

    [Theory]
    [InlineData("x' = (x - 1)*(p - x + 1)", 2)]
    [InlineData("x' = p*x - p - x^2 + 2*x - 1", 2)]
    [InlineData("x' = p*(x - 2) - (x - 2)^3", 2)]
    [InlineData("x' = p*x - x^3", 2)]
    [InlineData("x' = p*x + x^3", 2)]
    [InlineData("x' = p*x - x^2", 2)]
    [InlineData("x' = sinh(x - 1)*(p - x + 1)", 2)]
    public void Normal_forms_cross_at_zero(string equations, int branches) =>
        Assert.Equal(branches, Of(equations).Continue("p", -0.5, 0.5).Has(1e-10, (Cross, 0)).Branches.Count);

    [Theory]
    [InlineData("x' = p*x - x^3")]
    [InlineData("x' = p*x + 1000*x^3")]
    [InlineData("x' = y; y' = p*x - x^3 - y")]
    [InlineData("x' = (p + 1)*tanh(x) - x")]
    [InlineData("x' = 10*(y - x); y' = (p + 1)*x - y - x*z; z' = x*y - 8*z/3")]
    public void Pitchfork_at_the_origin_is_one_branch_point(string equations)
    {
        var diagram = Of(equations).Continue("p", -1, 1, allowNegative: true).Has(0, (Cross, 0));
        Assert.Equal([1, 2], diagram.Branches.Select(branch => branch.Stretches().Count).Order());
    }

    [Theory]
    [InlineData("x' = x*(1 - x^0.5) - p*x")]
    [InlineData("x' = x*(1 - x^0.1) - p*x")]
    [InlineData("x' = 2*x*(1 - sqrt(x/1e6)) - (1 + p)*x; y' = x - y")]
    public void Growth_with_a_power_below_1_has_its_threshold(string equations)
    {
        var diagram = Of(equations).Continue("p", 0, 2).Has(1e-10, (Cross, 1));
        Assert.False(diagram.Points[0].IsLone);
        Assert.Equal([1, 2], diagram.Branches.Select(branch => Math.Round(branch.Parameters.Max(), 6)).Order());
    }

    [Fact]
    public void Power_that_falls_to_zero_makes_no_threshold() =>
        Of("x' = x*(1 - x^p) - x/2").Continue("p", 0, 2).Has(0);

    [Fact]
    public void Pitchfork_multiplied_out_is_noisy_but_found_once() =>
        Of("x' = p*x - 2*p - x^3 + 6*x^2 - 12*x + 8").Continue("p", -0.5, 0.5)
            .Has(1e-9, (Cross, 0)).CoversOnce(-0.1, 1e-3, 0.3);

    [Theory]
    [InlineData("x' = 1e-6 - (x - 2)^2 - (p - 1)^2")]
    [InlineData("x' = x*(1e-6 - (x - 2)^2 - (p - 1)^2); y' = x - y")]
    [InlineData("x' = x*(exp(-(x - 2)^2 - (p - 1)^2) - exp(-1e-6)); y' = x - y")]
    public void Tiny_isola_between_the_seed_values(string equations) =>
        Of(equations).Continue("p", 0, 5).Has(1e-10, (Fold, 0.999), (Fold, 1.001));

    [Fact]
    public void Branch_that_overflows_is_unbounded() =>
        Assert.Equal(BranchEnd.Unbounded,
            Assert.Single(Of("x' = p*exp(x) - x").Continue("p", -1, 10).Has(1e-10, (Fold, 1 / Math.E)).Branches)
                .Ends.Last);

    [Fact]
    public void Endless_branch_stops_at_the_limit_on_work() =>
        Assert.Contains("limit of", Of("x' = p - sin(x)").Continue("p", -2, 2).Failures[0], StringComparison.Ordinal);

    [Fact]
    public void Branch_may_end_where_the_equations_are_undefined() => Assert.Equal(2,
        Of("x' = x*(1 - x) - p*x*y/(x + y); y' = y*(2*x/(x + y) - 1)/2").Continue("p", 0.1, 3)
            .Has(1e-10, (Hopf, 5.0 / 3)).Branches.Count);

    [Fact]
    public void Pair_that_shrinks_to_zero_as_a_species_dies_out_is_no_Hopf_point() =>
        Assert.Empty(Catalogue.PilyuginLotkaVolterra.With("r = 2, d = 1, fy = 1, Dx = 0, Dy = 1")
            .Continue("fx", 0, 5).HopfPoints);

    [Fact]
    public void Fold_on_the_boundary_is_a_fold() => Of("x' = p - x^2").Continue("p", -1, 1).Has(1e-10, (Fold, 0));

    [Fact]
    public void Fold_without_friction_is_a_fold() =>
        Of("x' = y; y' = p - (x - 2)^2").Continue("p", -1, 1).Has(1e-10, (Fold, 0));

    [Fact]
    public void Fold_in_a_very_narrow_range() =>
        Of("x' = x*(1 - x) - p").Continue("p", 0.24999999, 0.25000001).Has(1e-14, (Fold, 0.25)).CoversOnce(0.249999995);

    [Fact]
    public void Corners_are_turned()
    {
        Assert.Single(Of("x' = p - x - 20*max(x - 1, 0)").Continue("p", 0, 3).Has(0).Branches);
        Assert.Single(Of("x' = p - 1 - abs(x - 2)").Continue("p", 0, 2).Has(1e-9, (Fold, 1)).Branches);
    }

    [Fact]
    public void Identical_uncoupled_patches_have_double_eigenvalues()
    {
        var diagram = Of(
            "x' = x*(1 - x/p) - 3*x*y/(1 + x); y' = y*(3*x/(1 + x) - 1);"
            + "u' = u*(1 - u/p) - 3*u*v/(1 + u); v' = v*(3*u/(1 + u) - 1)").Continue("p", 0.1, 4);
        diagram.Has(1e-10, [.. Enumerable.Repeat((Cross, 0.5), 3), .. Enumerable.Repeat((Hopf, 2.0), 5)])
            .CoversOnce(0.3, 3);
    }

    [Fact]
    public void Identical_uncoupled_patches_fold_together() =>
        Of("x' = x*(1 - x) - p; y' = y*(1 - y) - p").Continue("p", 0.1, 1).Has(1e-10, (Fold, 0.25)).CoversOnce(0.2);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Ring_of_bistable_patches_breaks_its_symmetry(int count)
    {
        // The uniform state x = 1 has the eigenvalues 1 - 2p(1 - cos(2 pi k / count)), which are mostly double.
        var ring = Of(string.Join(";",
            Enumerable.Range(0, count)
            .Select(i => $"x{i}' = x{i}*(x{i} - 1)*(3 - x{i})/2"
                + $" + p*(x{(i + 1) % count} + x{(i + count - 1) % count} - 2*x{i})")));
        var diagram = ring.Continue("p", 0.01, 1);

        // At the weakest coupling each patch is near one of its three states, and at the strongest all are alike.
        int Reaching(double end) => diagram.Branches.Sum(branch => branch.Parameters.Count(value => value == end));
        Assert.Equal((Math.Pow(3, count), 3), (Reaching(0.01), Reaching(1)));
        Assert.Empty(diagram.Failures);
        var uniform = diagram.Points.Where(point => point.State.Numbers.All(x => Math.Abs(x - 1) < 1e-3)).ToList();
        Assert.Equal(count / 2, uniform.Count);
        foreach (var (point, k) in uniform.Zip(Enumerable.Range(1, count / 2).Reverse()))
        {
            Assert.Equal(Cross, point.Kind);
            Close.Relative(1 / (2 - 2 * Math.Cos(2 * Math.PI * k / count)), point.Parameter, 1e-9);
        }
    }

    [Fact]
    public void Stiff_migration_does_not_blur_a_fold() =>
        Of("u' = u*(1 - u) - p + 1e7*(v - u); v' = v*(1 - v) - p + 1e7*(u - v)").Continue("p", 0.01, 1)
            .Has(1e-8, (Fold, 0.25));

    [Fact]
    public void Random_competitors_are_covered_once_with_true_points()
    {
        Gen.Int[1, 40].Array[14].Sample(
            draw =>
            {
                string[] names =
                    ["r1", "r2", "s1", "s2", "K1", "K2", "L1", "L2", "alpha1", "alpha2", "beta1", "beta2", "Sm", "Sn"];
                var model = Catalogue.Sadykov.With(names.Zip(draw, (name, value) =>
                    KeyValuePair.Create(name, name[0] is 'K' or 'L' ? 1 + value / 41.0 : value / 13.0)));
                var diagram = model.Continue("epsilon", 1e-3, 1e3, log: true).CoversOnce(0.002, 0.07, 0.3, 2, 500);
                Assert.Empty(diagram.Failures);
                foreach (var point in diagram.Points)
                {
                    Assert.All(point.Model.Equations, rate => Assert.Equal(0, point[rate], 1e-9));
                    Assert.Contains(new Equilibrium(point.Model, point.State.Span).Eigenvalues, value =>
                        Math.Abs(value.Real) < 1e-9);
                }
            },
            iter: 8, seed: "0000a7Zq3k91", threads: 1);
    }
}
