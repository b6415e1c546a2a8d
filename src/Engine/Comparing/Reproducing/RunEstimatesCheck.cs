using Pipeline.Engine.Manifests;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;
using Pipeline.Formats;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// Checks a run's own <c>estimates.parquet</c>. It must be a copy of the run's tables and standings, which are
/// themselves compared with the rerun's.
/// </summary>
internal static class RunEstimatesCheck
{
    public static IEnumerable<Difference> Of(Manifest run, Store store, Kinship kinship)
    {
        var fault = FaultOf(run, store, kinship);
        return fault is null ? [] : [Difference.Fault(Difference.WholeRun, Manifest.EstimatesFile, fault)];
    }

    private static string? FaultOf(Manifest run, Store store, Kinship kinship)
    {
        var path = Path.Combine(store.RunFolder(run.RunId), Manifest.EstimatesFile);
        if (run.EstimatesSha256 is null)
            return File.Exists(path) ? "the run's folder has this file, but the manifest does not vouch for it" : null;

        var expected = RunEstimates.TableOf(run, store);
        var found = Read(path);
        var isCopy = expected is not null && found is not null && IsCopy(found, expected, kinship);
        return isCopy ? null : "it does not hold the estimates and standings of the run's stages";
    }

    /// <summary>Another release may write fewer columns.</summary>
    private static bool IsCopy(Table found, Table expected, Kinship kinship)
    {
        if (!kinship.IsOtherRelease)
            return Hashes.Of(found) == Hashes.Of(expected);
        return found.RowCount == expected.RowCount && TableMatch.Of(found, expected) is { Revised: [] };
    }

    /// <summary>Null if the file is not a table.</summary>
    private static Table? Read(string path)
    {
        try
        {
            return ParquetTableReader.ReadOurs(Disk.ReadBytes(path));
        }
        catch (TableFormatException)
        {
            return null;
        }
    }
}
