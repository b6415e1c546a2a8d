using System.Text;
using Pipeline.Engine.External.Secrets;
using Pipeline.Engine.Reassessing;
using Pipeline.Engine.Yaml;
using Pipeline.Formats.Delimited;

namespace Pipeline.Engine.Planning;

/// <summary>A pipeline file and the command line's changes to it, as they may be shown and stored.</summary>
/// <param name="Secrets">Those that were taken out of its URLs.</param>
internal sealed record PipelineText(LoadedFile File, PlanRequest Request, UrlSecrets Secrets)
{
    /// <summary>
    /// A pipeline that fetches nothing is left as it is, since its URLs are only remarks, or a plugin's.
    /// </summary>
    public static PipelineText WithoutSecrets(LoadedFile file, PlanRequest request)
    {
        var asWritten = new PipelineText(file, request, new UrlSecrets());
        var secrets = new UrlSecrets();
        var text = secrets.HideIn(asWritten.Decode());
        var hiddenFile = secrets.AreFound ? new LoadedFile(file.FullPath, Encoding.UTF8.GetBytes(text)) : file;
        var overrides = request.Overrides.Select(secrets.HideIn).ToList();
        if (!secrets.AreFound)
            return asWritten;

        var hidden = new PipelineText(hiddenFile, request with { Overrides = overrides }, secrets);
        return hidden.BothForms().SelectMany(form => form.Stages.Values).Any(SourceSettings.NamesUrl)
            ? hidden
            : asWritten;
    }

    /// <summary>The file's parts, with the command line's changes made.</summary>
    /// <exception cref="PipelineException">It is no YAML map.</exception>
    public PipelineDocument Read(ProblemList problems)
    {
        var source = new YamlSource(File.Shown, Path.GetDirectoryName(File.FullPath)!);
        var document = PipelineDocument.Read(YamlReader.Read(Decode(), source, problems.Add), problems);
        foreach (var argument in Request.Overrides)
            Overrides.Apply(argument, document, problems);
        if (Secrets.AreFound)
            RefuseAlteredValues(document, problems);
        return document;
    }

    /// <summary>The environment variables that it names for secrets, even in stages that are not to be run.</summary>
    public List<string> SecretVariables()
    {
        var forms = BothForms();
        var ofSources = forms.SelectMany(form => form.Stages.Values).SelectMany(SourceSettings.VariablesOf);
        var webhook = forms[0].Header.Webhook ?? new Webhook();
        return [.. ofSources.Append(webhook.UrlFrom).Distinct()];
    }

    /// <summary>Only a download has its secrets put back. Any other use would get a placeholder, unawares.</summary>
    private void RefuseAlteredValues(PipelineDocument document, ProblemList problems)
    {
        var values = document.Stages.Values.SelectMany(SourceSettings.OtherValuesOf);
        foreach (var altered in values.Where(value => Secrets.Reveal(value.Text) != value.Text))
        {
            problems.Add(
                altered.At,
                "this has a URL with what looks like a secret in it, which would be stored. "
                    + "Fetch that URL in an 'ingest' stage, or give its parameters as separate values."
            );
        }
    }

    /// <summary>
    /// Its parts before and after the command line's changes, which may drop what the file still says.
    /// </summary>
    private PipelineDocument[] BothForms()
    {
        var unchanged = this with { Request = Request with { Overrides = [] } };
        return [unchanged.Read(new ProblemList()), Read(new ProblemList())];
    }

    private string Decode() =>
        TextDecoding.Decode(File.Content)?.Text
        ?? throw new PipelineException(File.Shown, "this is not a text file. A pipeline is written in YAML.");
}
