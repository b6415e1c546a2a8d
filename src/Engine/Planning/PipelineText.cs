using System.Text;
using Pipeline.Engine.External.Secrets;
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
        return hidden.Read(new ProblemList()).Stages.Values.Any(NamesUrl) ? hidden : asWritten;
    }

    /// <summary>The file's parts, with the command line's changes made.</summary>
    /// <exception cref="PipelineException">It is no YAML map.</exception>
    public PipelineDocument Read(ProblemList problems)
    {
        var source = new YamlSource(File.Shown, Path.GetDirectoryName(File.FullPath)!);
        var document = PipelineDocument.Read(YamlReader.Read(Decode(), source, problems.Add), problems);
        foreach (var argument in Request.Overrides)
            Overrides.Apply(argument, document, problems);
        return document;
    }

    /// <summary>A URL that is given as a file by mistake counts too, since its error would repeat it.</summary>
    private static bool NamesUrl(StageDefinition stage)
    {
        var hasUrlAsFile = stage.With["file"] is YamlScalar file && InputFiles.IsUrl(file.Text);
        var hasUrl = stage.With["url"] is not null || stage.Matrix["url"] is not null;
        return stage.Uses?.Text == "ingest" && (hasUrl || hasUrlAsFile);
    }

    private string Decode() =>
        TextDecoding.Decode(File.Content)?.Text
        ?? throw new PipelineException(File.Shown, "this is not a text file. A pipeline is written in YAML.");
}
