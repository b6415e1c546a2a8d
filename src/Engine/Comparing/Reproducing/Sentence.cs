using System.Text.RegularExpressions;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>What a sentence makes of one of its words.</summary>
internal enum Stance
{
    Asserted,

    /// <summary>As in "may or may not be overfished".</summary>
    Undecided,
    Denied,
}

/// <summary>A sentence of an answer or a finding, taken apart into its words and its numbers.</summary>
internal sealed partial class Sentence
{
    /// <summary>What stands for a number among the tokens.</summary>
    private const string Blank = "#";

    private const string ExtremeProbability = @"under 0\.01\b|over 0\.99\b";
    private const string Numeral = @"(?:(?<!\w)-)?[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?";
    private const string Word = @"\p{L}[\w']*";
    private const string Punctuation = @"[^\s#]";

    /// <summary>How many tokens before a number tell what it is, as in "SSB is".</summary>
    private const int LeadInLength = 2;

    private static readonly string[] Denials = ["not", "no", "never", "cannot", "isn't", "unlikely"];

    /// <summary>The words that may come between a denial and what it denies.</summary>
    private static readonly HashSet<string> Fillers =
    [
        "to",
        "be",
        "being",
        "yet",
        "longer",
        "clearly",
        "likely",
        "a",
        "an",
    ];

    /// <summary>Its words in lower case, its punctuation, and a blank for each number.</summary>
    private readonly List<string> tokens = [];

    public Sentence(string text)
    {
        Text = text;
        foreach (Match token in Token().Matches(text))
        {
            var isNumber = token.Groups["number"].Success;
            if (isNumber)
                Numbers.Add(new StatedNumber(token.Value, LeadIn: string.Join(' ', tokens.TakeLast(LeadInLength))));
            tokens.Add(isNumber ? Blank : token.Value.ToLowerInvariant());
        }
    }

    public string Text { get; }

    public List<StatedNumber> Numbers { get; } = [];

    /// <summary>In alphabetical order.</summary>
    public List<string> Words =>
        field ??= [.. tokens.Where(token => char.IsLetter(token[0])).Order(StringComparer.Ordinal)];

    public bool HasSameWording(Sentence other) => tokens.SequenceEqual(other.tokens);

    public bool DiffersOnlyInNumbers(Sentence other) => HasSameWording(other) && !Numbers.SequenceEqual(other.Numbers);

    /// <summary>The share of the two sentences' words that both have.</summary>
    public double Likeness(Sentence other) =>
        (double)Words.Intersect(other.Words).Count() / Math.Max(1, Words.Union(other.Words).Count());

    /// <summary>The stance on a word where it first occurs.</summary>
    public Stance StanceOn(string word)
    {
        var nearestFirst = tokens.Take(tokens.IndexOf(word)).Reverse().SkipWhile(Fillers.Contains).ToList();
        if (Fillers.Contains(word) || !Denials.Contains(nearestFirst.FirstOrDefault()))
            return Stance.Asserted;
        return nearestFirst is [_, "may" or "as", ..] ? Stance.Undecided : Stance.Denied;
    }

    /// <summary>"95%" names the kind of interval, and so is not taken for a number.</summary>
    [GeneratedRegex($"95%|(?<number>{ExtremeProbability}|{Numeral})|{Word}|{Punctuation}")]
    private static partial Regex Token();
}
