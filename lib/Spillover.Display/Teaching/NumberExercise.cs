namespace Spillover.Display;

internal sealed class NumberExercise(string name, string given) : Exercise<double>(name, given)
{
    internal override string Wanted => "a number";

    private protected override double Accept(double answer) => AllowedRange.Finite.Check($"The answer to {Name}", answer);

    private protected override string? Fault(double answer, double right, double tolerance) =>
        Spillover.Check.Number(Name, right, answer, tolerance).Passed ? null : $"is not {Estimate.Format(answer)}";

    private protected override string Echo(string leadHtml, double answer) => Html.Paragraph($"{leadHtml} {Html.Number(answer)}.");
}
