using System.Security.Cryptography;
using System.Text;

namespace AlcLang.Report.Markup;

/// <summary>A part of the page with its own heading. One without a body is left out.</summary>
internal sealed record Section(string Id, string Title, Html Body);

/// <summary>The frame of every page: a verdict, the sections after it, and the style and script that they need.</summary>
/// <param name="Model">The heading.</param>
/// <param name="Ending">A word or two for the browser's tab.</param>
/// <param name="Facts">The line under the heading; nulls are left out.</param>
internal sealed record Document(string Model, string Ending, string?[] Facts)
{
    public Html With(Html verdict, Section[] all)
    {
        var sections = Array.FindAll(all, section => !section.Body.IsEmpty);
        string script = Resource("report.js");
        string digest = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        string subtitle = string.Join(" · ", Facts.Where(fact => !string.IsNullOrEmpty(fact)));
        string? version = typeof(Document).Assembly.GetName().Version?.ToString(3);

        // The policy lets our one script run and nothing be fetched, whatever a model's text may hold.
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Model}: {Ending}</title>
            <style>{Html.Trusted(Resource("report.css"))}</style>
            </head>
            <body>
            <header>
            <div><h1>{Model}</h1><p class="muted">{subtitle}</p></div>
            <button type="button" id="theme" class="scripted">Light or dark</button>
            </header>
            <main>
            {verdict}
            <nav aria-label="Sections">{sections.Select(Link)}</nav>
            {sections.Select(Draw)}
            </main>
            <footer class="muted">Written by AlcLang {version}. Values are in the model's own units.</footer>
            <script>{Html.Trusted(script)}</script>
            </body>
            </html>

            """);
    }

    private static Html Link(Section section) => Html.Of($"""<a href="#{section.Id}">{section.Title}</a>""");

    private static Html Draw(Section section) =>
        Html.Of($"""<section id="{section.Id}"><h2>{section.Title}</h2>{section.Body}</section>""");

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Document).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
