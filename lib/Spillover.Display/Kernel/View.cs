using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive.Formatting;

namespace Spillover.Display;

/// <summary>
/// How a notebook shows values of one type. Every concrete subclass in this assembly is found by reflection.
/// </summary>
internal abstract class View
{
    public const string HtmlType = "text/html";
    public const string MarkdownType = "text/markdown";
    public const string PlainType = "text/plain";

    public static IReadOnlyList<View> All { get; } =
    [
        .. typeof(View).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(View)) && !type.IsAbstract)
            .Select(type => (View)Activator.CreateInstance(type)!),
    ];

    public abstract Type Type { get; }

    /// <summary>The forms that an output takes.</summary>
    public abstract IReadOnlyList<string> MimeTypes { get; }

    /// <summary>Shows a value as a notebook would: by default, in the first of its forms.</summary>
    public static string Show(object value, string? mimeType = null)
    {
        var view = Of(value);
        return view.Format(value, mimeType ?? view.MimeTypes[0]);
    }

    /// <summary>What a value's view says of it, for views that hold other values.</summary>
    public static Markup MarkupOf(object value) =>
        new(Show(value, MarkdownType) + "\n\n", Show(value, PlainType) + "\n");

    /// <summary>Gives the kernel a formatter for each view.</summary>
    /// <remarks>Kept out of line so that Plotly.NET and Deedle load only once their load context is in place.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RegisterAll()
    {
        foreach (var view in All)
        {
            Register(view.Type, view.MimeTypes, view.Format);
        }

        // The kernel would show the rest by reading every property, and those of a failed result throw.
        static bool HasView(Type type) =>
            All.Any(view => view.Type.IsAssignableFrom(type) || type.IsAssignableFrom(view.Type));
        var results = typeof(Model).Assembly.GetExportedTypes()
            .Where(type => type.IsClass && !type.IsSubclassOf(typeof(Exception)) && !HasView(type));
        foreach (var type in results)
        {
            Register(type, [MarkdownType, PlainType], (value, mimeType) => Format(Markup.Code($"{value}"), mimeType));
        }
    }

    public abstract string Format(object value, string mimeType);

    /// <summary>
    /// Called by <c>setup.csx</c>. Several notebooks can run in one process, so this is where to reset any state.
    /// </summary>
    public virtual void StartNotebook()
    {
    }

    protected static string Format(Markup markup, string mimeType) => mimeType switch
    {
        MarkdownType => markup.Markdown.TrimEnd(),
        HtmlType => $"<pre>{Html.Escape(markup.Plain.TrimEnd())}</pre>",
        _ => markup.Plain.TrimEnd(),
    };

    private static View Of(object value) => All.First(view => view.Type.IsInstanceOfType(value));

    // An editor would prefer HTML to Markdown, so it is not offered.
    // The kernel still asks for it when a value is inside another.
    private static void Register(Type type, IReadOnlyList<string> mimeTypes, Func<object, string, string> format)
    {
        foreach (var mimeType in mimeTypes.Union([HtmlType]))
        {
            Formatter.Register(type, (value, writer) => writer.Write(format(value, mimeType)), mimeType);
        }

        Formatter.SetPreferredMimeTypesFor(type, [.. mimeTypes]);
    }
}

/// <summary>A view made of <see cref="Markup"/>, with data for the runner if <see cref="DataType"/> is set.</summary>
internal abstract class View<T> : View
    where T : notnull
{
    // The kernel asks for the plain text straight after the Markdown, and one description has both.
    [ThreadStatic]
    private static (object Value, Markup Markup)? justDescribed;

    public sealed override Type Type => typeof(T);

    public sealed override IReadOnlyList<string> MimeTypes =>
        DataType is null ? [MarkdownType, PlainType] : [MarkdownType, PlainType, DataType];

    /// <summary>A further MIME type, whose content is <see cref="ToData"/>.</summary>
    protected virtual string? DataType => null;

    public sealed override string Format(object value, string mimeType)
    {
        if (mimeType == DataType)
        {
            return ToData((T)value);
        }

        var isAtHand = mimeType == PlainType && ReferenceEquals(justDescribed?.Value, value);
        var markup = isAtHand ? justDescribed!.Value.Markup : Describe((T)value);
        justDescribed = mimeType == MarkdownType ? (value, markup) : null;
        return Format(markup, mimeType);
    }

    protected abstract Markup Describe(T value);

    protected virtual string ToData(T value) => "";
}
