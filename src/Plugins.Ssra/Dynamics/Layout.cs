namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>The rows of a particle's parameters.</summary>
internal static class ParameterRow
{
    public const int R0 = 0;
    public const int Steepness = 1;
    public const int SigmaR = 2;
    public const int Count = 3;
}

/// <summary>The rows of a particle's state between years.</summary>
internal static class StateRow
{
    /// <summary>Last year's predicted index.</summary>
    public const int Index = 0;

    /// <summary>Last year's F over its rough guess, which corrects this year's guess.</summary>
    public const int GuessRatio = 1;

    /// <summary>The first of the numbers in each age class.</summary>
    public const int Numbers = 2;
}

/// <summary>The rows of a recorded year.</summary>
internal static class SeriesRow
{
    public const int F = 0;
    public const int Ssb = 1;
    public const int Recruits = 2;
    public const int Deviation = 3;
    public const int Index = 4;
    public const int Lambda = 5;
    public const int Z = 6;
    public const int FOverFmsy = 7;
    public const int SsbOverSsbmsy = 8;
    public const int Count = 9;
}
