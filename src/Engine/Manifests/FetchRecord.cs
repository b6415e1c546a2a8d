using System.Globalization;
using System.Text.Json.Serialization;

namespace Pipeline.Engine.Manifests;

/// <summary>How an input came from a URL or a database.</summary>
/// <param name="From"><see cref="FromUrl"/> or <see cref="FromQuery"/>.</param>
/// <param name="Time">When the source last sent these bytes, or confirmed that they had not changed.</param>
/// <param name="Server">The host that sent them, after any redirects, or the database and its host.</param>
internal sealed record FetchRecord(string From, DateTimeOffset Time, string Server)
{
    public const string FromUrl = "url";
    public const string FromQuery = "query";

    public string? Etag { get; init; }

    public DateTimeOffset? LastModified { get; init; }

    /// <summary>Whether the server gave no means of telling that the file had all arrived.</summary>
    public bool IsLengthUnknown { get; init; }

    /// <summary>The columns of a query whose times the database has put in its session's time zone, if any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? ZonedColumns { get; init; }

    /// <summary>Such as "fetched from example.org on 5 January 2026 at 06:00 UTC".</summary>
    [JsonIgnore]
    public string Description =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"fetched from {Server} on {Time.UtcDateTime:d MMMM yyyy 'at' HH:mm} UTC"
        );
}
