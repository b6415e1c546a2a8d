namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>
/// What to tell a user whose value is out of range, which most often means that it is in another unit.
/// </summary>
internal static class Remedies
{
    public const string Life = "It may be in hours or weeks. Give it in days.";

    public const string Efficiency =
        "It may be a percentage or an expansion factor. Give the share seen: for 40%, or a factor of 2.5, write 0.4.";

    public const string Cv = "It may be a percentage or an sd. Give the sd over the mean: for 15% write 0.15.";

    public const string Decline = "It may be a percentage. Give a rate per day: for 2.84% write 0.0284.";

    public const string Count =
        "It may be a log, or a code for no survey. "
        + "Give the fish seen, or list the code in the ingest setting 'missing'.";

    public const string Year = "Give the year with all four digits.";
}
