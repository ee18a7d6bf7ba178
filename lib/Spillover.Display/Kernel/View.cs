namespace Spillover.Display;

/// <summary>How a notebook shows values of one type. Every concrete subclass in this assembly is found by reflection.</summary>
internal abstract class View
{
    public const string HtmlType = "text/html";

    public static IReadOnlyList<View> All { get; } =
    [
        .. typeof(View).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(View)) && !type.IsAbstract)
            .Select(type => (View)Activator.CreateInstance(type)!),
    ];

    public abstract Type Type { get; }

    public abstract IReadOnlyList<string> MimeTypes { get; }

    /// <summary>Shows a value as a notebook would, for tests and for views that hold other values.</summary>
    public static string Show(object value, string mimeType = HtmlType) =>
        All.First(view => view.Type.IsInstanceOfType(value)).Format(value, mimeType);

    public abstract string Format(object value, string mimeType);

    /// <summary>Called by <c>setup.csx</c>. Several notebooks can run in one process, so this is where to reset any state.</summary>
    public virtual void StartNotebook()
    {
    }
}

/// <summary>A view made of HTML, with data for the runner if <see cref="DataType"/> is set.</summary>
internal abstract class View<T> : View
    where T : notnull
{
    public sealed override Type Type => typeof(T);

    public sealed override IReadOnlyList<string> MimeTypes => DataType is null ? [HtmlType] : [HtmlType, DataType];

    /// <summary>A further MIME type, whose content is <see cref="ToData"/>.</summary>
    protected virtual string? DataType => null;

    public sealed override string Format(object value, string mimeType) => mimeType == HtmlType ? ToHtml((T)value) : ToData((T)value);

    protected abstract string ToHtml(T value);

    protected virtual string ToData(T value) => "";
}
