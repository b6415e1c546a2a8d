using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// Tells whether recorded sentences could be another release's wording of the rerun's. They must give the same numbers
/// and reverse nothing. That cannot prove that they mean the same, so both wordings are shown either way.
/// </summary>
/// <param name="rerun">The rerun's sentences that the record does not have word for word.</param>
/// <param name="rerunValues">The numbers of the rerun's main estimates.</param>
/// <param name="approximateValues">Those of the record's, if they agree only within error. Otherwise null.</param>
internal sealed class Rewording(List<Sentence> rerun, List<double> rerunValues, List<double>? approximateValues)
{
    /// <summary>A rewording keeps at least this share of a sentence's numbers or, if it has none, its words.</summary>
    private const double LeastKept = 0.5;

    private static readonly (string One, string Other)[] Opposites =
    [
        ("above", "below"),
        ("best", "worst"),
        ("better", "worse"),
        ("higher", "lower"),
        ("highest", "lowest"),
        ("more", "less"),
        ("most", "least"),
        ("pass", "fail"),
    ];

    /// <summary>The numbers that a sentence might quote from some estimates.</summary>
    public static List<double> ValuesOf(IEnumerable<Estimate> estimates) =>
        [.. estimates.SelectMany(each => new[] { each.Value, each.Mean, each.Lower, each.Upper }).OfType<double>()];

    /// <summary>Null if the sentences could be a rewording.</summary>
    /// <param name="recorded">The record's sentences that the rerun does not have word for word.</param>
    public string? FaultOf(List<Sentence> recorded)
    {
        if (recorded.Count > 0 && rerun.Count == 0)
            return "the record says something that the rerun does not";
        if (HasSwappedWords(recorded))
            return "the record has the rerun's words in the wrong sentences";

        var counterparts = recorded.ConvertAll(CounterpartOf);
        var addedNumbers = rerun.Except(counterparts).SelectMany(sentence => sentence.Numbers).ToList();
        var faults = recorded.Zip(counterparts, (sentence, counterpart) =>
            FaultOf(sentence, counterpart, addedNumbers)
        );
        return faults.FirstOrDefault(fault => fault is not null);
    }

    private static bool IsRecognisable(Sentence recorded, Sentence counterpart)
    {
        if (counterpart.Numbers.Count == 0)
            return recorded.Likeness(counterpart) >= LeastKept;
        return recorded.Numbers.Count >= LeastKept * counterpart.Numbers.Count;
    }

    /// <summary>A word that one sentence asserts and the other denies, or null if there is none.</summary>
    private static string? ReversedWord(Sentence recorded, Sentence counterpart)
    {
        var shared = recorded.Words.Intersect(counterpart.Words);
        var denied = shared.FirstOrDefault(word => recorded.StanceOn(word) != counterpart.StanceOn(word));
        if (denied is not null)
            return denied;

        var onlyRecorded = recorded.Words.Except(counterpart.Words);
        var onlyRerun = counterpart.Words.Except(recorded.Words).ToList();
        return onlyRecorded.FirstOrDefault(word => onlyRerun.Exists(other => AreOpposites(word, other)));
    }

    private static bool AreOpposites(string word, string other) =>
        Opposites.Contains((word, other)) || Opposites.Contains((other, word));

    /// <summary>As when the names of the best model and another are exchanged.</summary>
    private bool HasSwappedWords(List<Sentence> recorded)
    {
        var hasMovedWords = recorded.Exists(sentence =>
            !rerun.Exists(other => other.Words.SequenceEqual(sentence.Words))
        );
        return hasMovedWords && AllWords(recorded).SequenceEqual(AllWords(rerun));

        static IEnumerable<string> AllWords(List<Sentence> sentences) =>
            sentences.SelectMany(sentence => sentence.Words).Order(StringComparer.Ordinal);
    }

    /// <param name="addedNumbers">Those of the rerun's new sentences, to which a number may have moved.</param>
    private string? FaultOf(Sentence recorded, Sentence counterpart, List<StatedNumber> addedNumbers)
    {
        var wrong = recorded
            .Numbers.Where((_, index) => !IsBorneOut(recorded, index, counterpart, addedNumbers))
            .ToList();
        if (wrong.Count > 0)
            return $"the rerun does not bear out {Words.List(wrong.Select(number => number.Text))}";

        var reversed = ReversedWord(recorded, counterpart);
        if (reversed is not null)
            return $"the record and the rerun say the opposite, at {Words.Quote(reversed)}";
        return IsRecognisable(recorded, counterpart) ? null : "the record says something that the rerun does not";
    }

    /// <summary>The rerun's most similar sentence. Among several with the same words, the numbers decide.</summary>
    private Sentence CounterpartOf(Sentence recorded) =>
        rerun
            .OrderByDescending(recorded.Likeness)
            .ThenByDescending(other => other.Numbers.Intersect(recorded.Numbers).Count())
            .First();

    /// <summary>A number must be in its own place if the rerun still has that place, or else in a new one.</summary>
    private bool IsBorneOut(Sentence recorded, int position, Sentence counterpart, List<StatedNumber> addedNumbers)
    {
        var number = recorded.Numbers[position];
        if (recorded.HasSameWording(counterpart))
            return Matches(number, counterpart.Numbers[position]);

        var inSamePlace = counterpart.Numbers.FindAll(other => other.LeadIn == number.LeadIn);
        if (inSamePlace.Count > 0)
            return inSamePlace.Exists(other => Matches(number, other));

        var inNewPlaces = counterpart.Numbers.FindAll(other =>
            !recorded.Numbers.Exists(own => own.LeadIn == other.LeadIn)
        );
        if (inNewPlaces.Concat(addedNumbers).Any(other => Matches(number, other)))
            return true;

        // The rerun may have stopped quoting the number, and then it must be one of the estimates.
        return inNewPlaces.Count == 0 && rerunValues.Exists(number.Rounds);
    }

    private bool Matches(StatedNumber recorded, StatedNumber remade)
    {
        if (recorded.Text == remade.Text)
            return true;

        // Other random numbers give other digits. An estimate must then be the record's own, which has been judged.
        if (approximateValues is not null)
            return !rerunValues.Exists(remade.Rounds) || approximateValues.Exists(recorded.Rounds);
        return false;
    }
}
