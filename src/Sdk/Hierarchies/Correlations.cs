using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// Which of a group's parameters vary together (Newman 2000, section 6.1). A term names at most one partner, and the
/// names form no ring. So each can be drawn given its partner, and any correlations make a proper distribution.
/// </summary>
internal sealed class Correlations
{
    private readonly HyperTerm[] terms;

    /// <summary>The index of each term's partner, if it names one.</summary>
    private readonly int?[] partners;

    /// <exception cref="InputException">The terms cannot be correlated as their settings say.</exception>
    public Correlations(HyperTerm[] terms)
    {
        this.terms = terms;
        partners = Array.ConvertAll(terms, PartnerOf);
        for (var term = 0; term < terms.Length; term++)
            RefuseRing(term);
    }

    /// <summary>The correlated pairs, at the values of the free hyperparameters.</summary>
    public CorrelatedPair[] At(double[] hyper)
    {
        var pairs = new List<CorrelatedPair>();
        for (var term = 0; term < terms.Length; term++)
        {
            if (partners[term] is { } partner)
                pairs.Add(new CorrelatedPair(term, partner, terms[term].Correlation!.ValueIn(hyper)));
        }

        return [.. pairs];
    }

    /// <exception cref="InputException">A correlation is not between -1 and 1.</exception>
    public void CheckRange(double[] hyper)
    {
        foreach (var pair in At(hyper).Where(pair => !(Math.Abs(pair.Correlation) < 1)))
        {
            var name = terms[pair.Term].Correlation!.Name;
            throw new InputException(
                null,
                $"{name} is given as {pair.Correlation}, but must lie strictly between -1 and 1. Correct it."
            );
        }
    }

    private static InputException Refusal(HyperTerm term, string reason) =>
        new(
            null,
            $"{term.Name} cannot be 'correlated_with' {Words.Quote(term.Distribution.CorrelatedWith!)}, {reason}"
        );

    private int? PartnerOf(HyperTerm term)
    {
        if (term.Distribution.CorrelatedWith is not { } name)
            return null;

        var partner = Array.FindIndex(terms, other => other.Name == name && other != term);
        if (partner < 0)
        {
            var others = terms.Where(other => other != term).Select(other => other.Name);
            throw Refusal(term, $"because no other free parameter has that name. {Words.Suggest(name, others)}");
        }

        HyperTerm[] both = [term, terms[partner]];
        var unsuited = both.Where(each => each.Family is not (HyperFamily.Lognormal or HyperFamily.Normal)).ToList();
        if (unsuited.Count > 0)
        {
            var names = Words.List(unsuited.Select(each => each.Name));
            throw Refusal(term, $"unless both are lognormal or normal. Set 'family: lognormal' for {names}.");
        }

        return partner;
    }

    private void RefuseRing(int start)
    {
        var next = partners[start];
        for (var step = 0; step < terms.Length && next is { } term; step++)
        {
            if (term == start)
                throw Refusal(terms[start], "because that leads back to it. Remove one 'correlated_with'.");
            next = partners[term];
        }
    }
}
