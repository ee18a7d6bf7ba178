namespace Spillover.Book;

/// <summary>The frame that every page of the book shares, and the pages that are little more than that.</summary>
internal static class Pages
{
    /// <summary>The book's own pages, whose names no notebook's page may take.</summary>
    public static IReadOnlyList<string> Reserved { get; } = ["index", "claims", "search"];

    public static string Chapter(Chapter chapter, Chapter? previous, Chapter? next)
    {
        static string Turn(string direction, Chapter? other) => other is null
            ? ""
            : $"<a class=\"{direction}\" href=\"{other.Page}\"><small>{direction}</small>{other.Title}</a>";

        var file = Uri.EscapeDataString(chapter.Name);
        var scripts = chapter.Figures.Count > 0 ? Script("plotly.min.js") + Script($"plots/{file}.js") : "";
        var links = $"<a href=\"{file}.ipynb\" download>Notebook</a>"
            + "<label><input type=\"checkbox\" id=\"show-code\" checked> Code</label>";
        var body = $"{chapter.Body}\n<nav class=\"turn\">{Turn("previous", previous)}{Turn("next", next)}</nav>";
        return Frame(SearchIndex.TextOf(chapter.Title), "chapter", body, chapter.Outline, links, scripts);
    }

    public static string Search() => Frame("Search", "search", """
        <h1>Search</h1>
        <input type="search" id="query" aria-label="Words to find" placeholder="Prose, claims and figures" autofocus>
        <noscript><p>The search needs scripts. Without them, use your browser's Find on each page.</p></noscript>
        <p id="count" role="status"></p>
        <ul id="found"></ul>
        """, scripts: Script("passages.js") + Script("search.js"));

    public static string Frame(
        string title, string kind, string body, string outline = "", string links = "", string scripts = "")
    {
        var sidebar = outline.Length == 0
            ? ""
            : $"<details class=\"outline\" open><summary>On this page</summary><nav>\n{outline}</nav></details>";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html.Escape(title)} · Spillover</title>
            <link rel="icon" href="data:,">
            <link rel="stylesheet" href="assets/fonts.css">
            <link rel="stylesheet" href="assets/book.css">
            {scripts}{Script("book.js")}</head>
            <body class="{kind}">
            <header><a class="home" href="index.html">Spillover</a>
            <form action="search.html"><input type="search" name="q" aria-label="Search" placeholder="Search"></form>
            <a href="claims.html">Claims</a>{links}</header>
            {sidebar}
            <main>
            {body}
            </main>
            <footer>Set in Inter and the KaTeX fonts (SIL Open Font License 1.1),
            with charts by plotly.js (MIT licence). <a href="assets/{Notices.FileName}">Notices</a></footer>
            </body>
            </html>

            """;
    }

    private static string Script(string name) => $"<script defer src=\"assets/{name}\"></script>\n";
}
