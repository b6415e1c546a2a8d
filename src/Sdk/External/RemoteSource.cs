using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.External;

/// <summary>Settings that may name a URL or a query in place of a file. The engine fetches it, and stores it.</summary>
internal interface IRemoteSettings
{
    /// <summary>The setting that the fetched copy stands in for, in messages and in the manifest.</summary>
    const string FileSetting = "file";

    /// <summary>Null if the settings name an ordinary file.</summary>
    RemoteSource? Remote { get; }

    /// <summary>These settings, with the fetched copy as their file.</summary>
    object WithCopy(InputFile copy);
}

/// <summary>Where some data are fetched from.</summary>
/// <param name="Timeout">How long one attempt may take.</param>
internal abstract record RemoteSource(TimeSpan Timeout)
{
    /// <summary>Texts that two sources share only if they ask for the same data.</summary>
    public abstract IEnumerable<string> Request { get; }
}

/// <summary>A file on a web server. Either <paramref name="Url"/> or <paramref name="UrlFrom"/> is set.</summary>
/// <param name="Url">With a placeholder for any secret that the user wrote in it.</param>
/// <param name="TokenHeader">The header that carries the token. If it is null, that is a bearer token.</param>
internal sealed record WebSource(
    string? Url,
    string? UrlFrom,
    string? TokenFrom,
    string? TokenHeader,
    int Retries,
    TimeSpan Timeout
) : RemoteSource(Timeout)
{
    public override IEnumerable<string> Request => ["url", Url ?? "", UrlFrom ?? "", TokenFrom ?? ""];
}

/// <summary>The rows that a query gives, through ODBC.</summary>
/// <param name="Parameters">A value for each question mark in the query.</param>
internal sealed record DatabaseSource(
    string Query,
    IReadOnlyList<AnyValue> Parameters,
    string ConnectionFrom,
    TimeSpan Timeout
) : RemoteSource(Timeout)
{
    public override IEnumerable<string> Request =>
        ["query", Query, ConnectionFrom, .. Parameters.Select(value => $"{value.Kind} {value}")];
}
