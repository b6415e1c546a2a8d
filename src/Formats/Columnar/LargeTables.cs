namespace Pipeline.Formats.Columnar;

/// <summary>Keeps a run's peak memory near what it needs when it has a table of hundreds of megabytes.</summary>
internal static class LargeTables
{
    private const long LargeBytes = 100_000_000;

    /// <summary>
    /// Such a table is copied as it is sampled, encoded and read again. Left to itself, .NET keeps several dead copies,
    /// which doubles the peak. Collecting them costs far less time than encoding or reading the table.
    /// </summary>
    public static void MakeRoomFor(long bytes)
    {
        if (bytes > LargeBytes)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
