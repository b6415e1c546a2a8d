namespace Pipeline.Plugins.Escapement.Model;

/// <summary>The days of the year on which fish may enter the stream (equations 1 and 2).</summary>
/// <param name="FirstDay">T1.</param>
/// <param name="LastDay">T2.</param>
internal readonly record struct EntryWindow(int FirstDay, int LastDay)
{
    public int Length => LastDay - FirstDay + 1;

    public IEnumerable<int> Days => Enumerable.Range(FirstDay, Length);

    public bool Excludes(double day) => day < FirstDay || day > LastDay;
}
