using System.Text;
using System.Text.RegularExpressions;
using Pipeline.Formats.Columnar.Layout;
using Pipeline.Sdk.Findings;

namespace Pipeline.Formats.Columnar;

/// <summary>
/// Parquet keeps a time that has a zone as the time in UTC, whose day may not be the local one. It is not converted,
/// because the result would then depend on each machine's list of zones.
/// </summary>
internal static partial class UtcDays
{
    private const string Code = "utc-dates";

    /// <summary>What to say if timestamps in UTC are taken as dates.</summary>
    public static Finding Doubt(ParquetFile file)
    {
        const string Remedy = "If the local day may differ, save the column as dates, or as times with no zone.";
        var zone = LocalZone(file);
        return zone is null
            ? Finding.Note(Code, $"these times are in UTC, and each gives its day in UTC. {Remedy}")
            : Finding.Warning(Code, $"the file names the zone {zone}, but these times give their day in UTC. {Remedy}");
    }

    /// <summary>R and Python note Arrow's schema in base 64, and a zone's name is plain text within that.</summary>
    private static string? LocalZone(ParquetFile file)
    {
        var note = file.Notes.GetValueOrDefault("ARROW:schema", "");
        var schema = new byte[note.Length];
        if (!Convert.TryFromBase64String(note, schema, out var length))
            return null;

        var match = ZoneName().Match(Encoding.Latin1.GetString(schema, 0, length));
        return match.Success ? match.Value : null;
    }

    [GeneratedRegex(
        @"(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Canada|Europe|Indian|Pacific|US)/[A-Za-z_/-]+"
            + @"|Etc/GMT[+-][1-9]\d?|[+-](?!00:00)\d\d:\d\d"
    )]
    private static partial Regex ZoneName();
}
