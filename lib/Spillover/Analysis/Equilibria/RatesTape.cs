namespace Spillover.Analysis;

internal static class RatesTape
{
    public static Tape Of(CompiledModel model) => model.RatesTape;
}
