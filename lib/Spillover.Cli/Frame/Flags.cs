using System.CommandLine;
using System.Globalization;

namespace Spillover.Cli;

/// <summary>Options and values that several commands share. Each refuses bad text by the option's name.</summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Write JSON instead of a table." };

    public static Option<bool> AllowNegative() =>
        new("--allow-negative") { Description = "Include states below zero, such as logarithms or voltages." };

    public static Option<bool> Worker() => new(WorkerProcess.Option) { Hidden = true };

    public static Argument<string> Master() =>
        new("NOTEBOOK") { Description = "The master, with its solutions and hidden checks." };

    /// <summary>An option that takes any text. When it is left out, its value is the fallback.</summary>
    public static Option<string> Text(string name, string valueName, string description, string? fallback = null) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            DefaultValueFactory = fallback is null ? null : _ => fallback,
        };

    /// <summary>An option that takes a finite number; its value is null when it is left out.</summary>
    public static Option<double?> Number(string name, string valueName, string description) =>
        Parsed<double?>(name, valueName, description, text => ParseNumber(text, name));

    /// <summary>An option that takes a whole number of at least 1; its value is null when it is left out.</summary>
    public static Option<int?> Count(string name, string valueName, string description) =>
        Parsed<int?>(name, valueName, description, text => ParseCount(text, name));

    /// <summary>An option that may be given several times, with one value each time.</summary>
    public static Option<string[]> Repeated(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description, Arity = ArgumentArity.OneOrMore };

    /// <summary>Reads a finite number with a decimal point. <paramref name="what"/> names it in the error.</summary>
    public static double ParseNumber(string text, string what) =>
        double.TryParse(text.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : throw new InputException($"{what} must be a finite number such as 0.5 or 1e-6, but is '{text}'.");

    public static int ParseCount(string text, string what) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsInteger(value) && value is >= 1 and <= int.MaxValue
            ? (int)value
            : throw new InputException($"{what} must be a whole number from 1 to {int.MaxValue}, but is '{text}'.");

    /// <summary>Splits <c>name=A:B:N</c> into the name and the parts between the colons.</summary>
    /// <param name="text">What the user gave.</param>
    /// <param name="option">The option's name, for the error.</param>
    /// <param name="forms">
    /// The forms allowed, such as "p=A:B". The number of colons must be that of one of them.
    /// </param>
    public static (string Name, string[] Parts) ParseNamed(string text, string option, params string[] forms)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            && forms.Any(form => form.Count(':') == value.Count(':')))
        {
            return (name, value.Split(':', StringSplitOptions.TrimEntries));
        }

        throw new InputException($"{option} expects {string.Join(" or ", forms)}, but got '{text}'.");
    }

    private static Option<T> Parsed<T>(string name, string valueName, string description, Func<string, T> parse)
    {
        T? ParseOrRefuse(System.CommandLine.Parsing.ArgumentResult result)
        {
            try
            {
                return parse(result.Tokens[0].Value);
            }
            catch (InputException exception)
            {
                result.AddError(exception.Message);
                return default;
            }
        }

        return new(name) { HelpName = valueName, Description = description, CustomParser = ParseOrRefuse };
    }
}
