namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// The rows of a recorded year: first the stock's own, and then an index and a lambda for each survey.
/// </summary>
internal static class SeriesRow
{
    public const int F = 0;
    public const int Ssb = 1;
    public const int Recruits = 2;
    public const int LogDeviation = 3;

    /// <summary>At mid-year. It is the paper's index, and users know it as the series 'index'.</summary>
    public const int VulnerableBiomass = 4;

    public const int Lambda = 5;
    public const int Z = 6;
    public const int FOverFmsy = 7;
    public const int SsbOverSsbmsy = 8;

    private const int StockRows = 9;
    private const int RowsOfSurvey = 2;

    public static int Count(int surveys) => StockRows + RowsOfSurvey * surveys;

    public static int SurveyIndex(int survey) => StockRows + RowsOfSurvey * survey;

    public static int SurveyLambda(int survey) => SurveyIndex(survey) + 1;

    /// <summary>The survey that a row belongs to, or null for one of the stock's own.</summary>
    public static int? SurveyOf(int row) => row < StockRows ? null : (row - StockRows) / RowsOfSurvey;
}
