using System.Security.Cryptography;
using System.Text;

namespace AlcLang.Report;

/// <summary>A part of the page with its own heading. One without a body is left out.</summary>
internal sealed record Section(string Id, string Title, Html Body);

/// <summary>The whole page, in the order in which a reader needs it.</summary>
internal static class ReportPage
{
    public static Html Of(SolveResult result)
    {
        Section[] all =
        [
            new("structure", "Structure", Structure.Of(result)),
            new("convergence", "Convergence", Convergence.Of(result)),
            new("variables", "Variables", VariableTable.Of(result)),
            new("constraints", "Constraints", ResultTables.Constraints(result)),
            new("links", "Links", ResultTables.Links(result)),
            new("quantities", "Named quantities", ResultTables.Expressions(result)),
            new("failures", "Failed calls", ResultTables.Failures(result)),
            new("work", "Time and calls", ResultTables.Work(result)),
        ];
        var sections = Array.FindAll(all, section => !section.Body.IsEmpty);
        string script = Resource("report.js");

        // The policy lets our one script run and nothing be fetched, whatever a model's text may hold.
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{result.Model}: {Words.Of(result.Status)}</title>
            <style>{Html.Trusted(Resource("report.css"))}</style>
            </head>
            <body>
            <header>
            <div><h1>{result.Model}</h1><p class="muted">{Subtitle(result)}</p></div>
            <button type="button" id="theme" class="scripted">Light or dark</button>
            </header>
            <main>
            {Verdict.Of(result)}
            <nav aria-label="Sections">{sections.Select(section => Html.Of($"""<a href="#{section.Id}">{section.Title}</a>"""))}</nav>
            {sections.Select(section => Html.Of($"""<section id="{section.Id}"><h2>{section.Title}</h2>{section.Body}</section>"""))}
            </main>
            <footer class="muted">Written by AlcLang {typeof(ReportPage).Assembly.GetName().Version?.ToString(3)}. Values are in the model's own units.</footer>
            <script>{Html.Trusted(script)}</script>
            </body>
            </html>

            """);
    }

    private static string Subtitle(SolveResult result)
    {
        string?[] facts =
        [
            Path.GetFileName(result.Details?.Model.Source.Path),
            result.Details is { } details ? Print.Count(details.Model.Subsystems.Count, "subsystem") : null,
            Print.Count(result.Variables.Count, "variable"),
            Print.Count(result.Constraints.Count, "constraint"),
            result.Method == SolveMethod.AllInOne ? null : $"{Words.Of(result.Coordination)} coordination",
            $"method {Words.Of(result.Method)}",
        ];
        return string.Join(" · ", facts.Where(fact => !string.IsNullOrEmpty(fact)));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
