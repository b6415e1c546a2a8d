using Pipeline.Engine.Manifests;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.External.Sources;

/// <summary>
/// Doubts about how some bytes came. They do not follow from the bytes, so they are not cached with them.
/// </summary>
internal static class FetchFindings
{
    private static readonly Place InCopy = Place.InFile(IRemoteSettings.FileSetting);

    /// <param name="fetched">Null for a stage that fetches nothing, which has no such findings.</param>
    public static IEnumerable<Finding> Of(FetchRecord? fetched)
    {
        if (fetched is { IsLengthUnknown: true })
        {
            yield return Finding.Note(
                "length-unknown",
                "the server did not say how long this file is, so a download that was cut off just at the end of a row "
                    + "would look whole. Check that the last row is there.",
                InCopy
            );
        }

        if (fetched?.ZonedColumns is { Count: > 0 } zoned)
        {
            yield return Finding.Warning(
                "zoned-times",
                $"the times in {Words.List(zoned.Select(Words.Quote))} have a time zone, so their days are those of "
                    + "the database's session, and an evening's survey may fall on the next day. Name the local zone "
                    + "in the query, as in AT TIME ZONE 'America/Anchorage', or leave such columns out.",
                InCopy
            );
        }
    }
}
