using Pipeline.Numerics.Functions;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>A step in omega or a slope.</summary>
internal sealed class CoefficientMove(CarriedMembers members, Coefficient coefficient) : CarryingMove(members)
{
    private readonly Hyperparameter moved = coefficient.Hyperparameter;

    protected override void Plan(double[] stepsOfMembers, double[] equivalents, double[] logRatios)
    {
        var value = State.Hyper[moved.Index];
        logRatios[0] = moved.LogPriorRatio(value + Steps[0], value);
        for (var member = 0; member < stepsOfMembers.Length; member++)
            stepsOfMembers[member] = Steps[0] * coefficient.Multiples[member];
        PlanShifts(stepsOfMembers, equivalents);
    }

    protected override void Move(bool[] accepted)
    {
        State.Hyper[moved.Index] += Steps[0];
        State.RefreshMeans();
    }
}

/// <summary>A step in each of a factor's effects.</summary>
internal sealed class EffectsMove(CarriedMembers members, Factor factor) : CarryingMove(members, factor.GroupByMember)
{
    private readonly GroupEffects effects = new(members.State, factor);

    public override int Count => effects.Count;

    protected override void Plan(double[] stepsOfMembers, double[] equivalents, double[] logRatios)
    {
        for (var group = 0; group < logRatios.Length; group++)
            logRatios[group] = effects.LogPriorRatio(group, Steps[group]);
        for (var member = 0; member < stepsOfMembers.Length; member++)
            stepsOfMembers[member] = Steps[factor.GroupByMember[member]];
        PlanShifts(stepsOfMembers, equivalents);
    }

    protected override void Move(bool[] accepted) => effects.Shift(Steps, accepted);
}

/// <summary>A step in the log of a factor's spread. Its effects grow with it, so their own densities cancel.</summary>
internal sealed class EffectSdMove(CarriedMembers members, Factor factor) : CarryingMove(members)
{
    private double Growth => Portable.Exp(Steps[0]);

    protected override void Plan(double[] stepsOfMembers, double[] equivalents, double[] logRatios)
    {
        var growth = Growth;
        var sd = State.Hyper[factor.Sd.Index];
        logRatios[0] = factor.Sd.LogPriorRatio(sd * growth, sd);

        var effects = factor.EffectsIn(State.Hyper);
        for (var member = 0; member < stepsOfMembers.Length; member++)
            stepsOfMembers[member] = (growth - 1) * effects[factor.GroupByMember[member]];
        PlanShifts(stepsOfMembers, equivalents);
    }

    protected override void Move(bool[] accepted)
    {
        var growth = Growth;
        State.Hyper[factor.Sd.Index] *= growth;
        foreach (ref var effect in factor.EffectsIn(State.Hyper))
            effect *= growth;
        State.RefreshMeans();
    }
}

/// <summary>
/// A step in the log of omega2. Each member's distance from its mean grows by its share of that step.
/// </summary>
internal sealed class MemberSdMove(CarriedMembers members) : CarryingMove(members)
{
    private readonly Hyperparameter moved = members.State.Hierarchy.Term.Omega2;
    private readonly double[] growths = new double[members.Shares.Length];

    private double NewSd => State.Sd * Portable.Exp(Steps[0]);

    protected override void Plan(double[] stepsOfMembers, double[] equivalents, double[] logRatios)
    {
        var sumOfShares = 0.0;
        for (var member = 0; member < growths.Length; member++)
        {
            growths[member] = Shares[member] * Steps[0];
            sumOfShares += Shares[member];
        }

        Portable.ExpInPlace(growths);
        var current = Current;
        var means = State.Means;
        var shrinkage = State.Sd / NewSd;
        for (var member = 0; member < growths.Length; member++)
        {
            var distance = current[member] - means[member];
            var newDistance = distance * growths[member];
            stepsOfMembers[member] = newDistance - distance;
            equivalents[member] = means[member] + shrinkage * newDistance;
        }

        var logNormaliserRatio = -growths.Length * Steps[0];
        var logJacobian = sumOfShares * Steps[0];
        logRatios[0] = moved.LogPriorRatio(NewSd, State.Sd) + logNormaliserRatio + logJacobian;
    }

    protected override void Move(bool[] accepted) => State.Hyper[moved.Index] = NewSd;
}
