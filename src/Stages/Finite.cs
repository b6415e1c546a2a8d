namespace Pipeline.Stages;

/// <summary>How the stages treat a value that is infinite or not a number.</summary>
internal static class Finite
{
    /// <summary>The value as a table's cell, which is empty unless the value is finite.</summary>
    public static double? OrNull(double value) => double.IsFinite(value) ? value : null;

    public static bool All(double[][] chains) => chains.All(chain => Array.TrueForAll(chain, double.IsFinite));

    /// <summary>The error for a model that gave a quantity such a value.</summary>
    public static ArithmeticException Violation(string quantity) =>
        new($"The model gave '{quantity}' a value that is infinite or not a number.");
}
