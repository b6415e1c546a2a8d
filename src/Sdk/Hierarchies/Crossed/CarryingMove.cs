using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>
/// A Metropolis move of one hyperparameter, or of each of a factor's effects, that carries the members along by their
/// <see cref="FollowingShares"/>. A subclass says how the move changes the members' means or their spread.
/// </summary>
/// <param name="blockByMember">The block that carries each member. If it is null, there is one block for all.</param>
internal abstract class CarryingMove(CarriedMembers members, int[]? blockByMember = null) : IBlockSet
{
    /// <summary>The size of a move's first steps, in spreads. Warm-up then tunes it.</summary>
    private const double FirstStep = 0.1;

    private const int LongerWait = 3;

    private readonly int[] blocks = blockByMember ?? new int[members.Shares.Length];
    private readonly double[] memberSteps = new double[members.Shares.Length];
    private readonly double[] equivalentValues = new double[members.Shares.Length];
    private readonly double[] memberRatios = new double[members.Shares.Length];
    private readonly bool[] acceptedMembers = new bool[members.Shares.Length];

    public virtual int Count => 1;

    protected CrossedState State => members.State;

    protected double[] Shares => members.Shares;

    protected ReadOnlySpan<double> Current => members.Values.Current;

    /// <summary>The step that was last proposed for each block.</summary>
    protected double[] Steps { get; private set; } = [];

    public static List<Update> All(CrossedState state, IMemberValues values, int period)
    {
        var following = new FollowingShares(state, values);
        var members = new CarriedMembers(state, values, following.Shares);
        var term = state.Hierarchy.Term;

        // The collapsed updates already move coefficients and the factors' spreads fairly well, so these wait longer,
        // unless the caller wants every move in every sweep.
        var longerPeriod = period == 1 ? 1 : LongerWait * period;

        List<Update> updates = [following.Tuning()];
        foreach (var coefficient in state.Hierarchy.Coefficients.Where(one => one.Hyperparameter.IsFree))
        {
            var moved = coefficient.Hyperparameter;
            Add(moved.Name, new CoefficientMove(members, coefficient), moved.Search.Spread, longerPeriod);
        }

        if (term.Omega2.IsFree)
            Add(term.Omega2.Name, new MemberSdMove(members), spread: 1, period);

        foreach (var factor in state.Hierarchy.Factors)
        {
            var name = $"{factor.Grouping.Name}_effect[{term.Name}]";
            Add(name, new EffectsMove(members, factor), term.Parameter.Spread, period);
            if (factor.Sd.IsFree)
                Add(factor.Sd.Name, new EffectSdMove(members, factor), spread: 1, longerPeriod);
        }

        return updates;

        void Add(string name, CarryingMove move, double spread, int sweeps) =>
            updates.Add(Update.Metropolis($"carry {name}", move, FirstStep * spread).Every(sweeps));
    }

    public void Propose(double[][] steps, double[] logRatios)
    {
        Steps = steps[0];
        Plan(memberSteps, equivalentValues, logRatios);
        members.Values.Propose(memberSteps, memberRatios);
        State.AddLogRatios(State.Means, equivalentValues, Current, memberRatios);
        for (var member = 0; member < blocks.Length; member++)
            logRatios[blocks[member]] += memberRatios[member];
    }

    public void Accept(bool[] accepted)
    {
        if (!accepted.Contains(true))
            return;

        Move(accepted);
        for (var member = 0; member < blocks.Length; member++)
            acceptedMembers[member] = accepted[blocks[member]];
        members.Values.Accept(acceptedMembers);
    }

    /// <summary>Works out what the steps would do.</summary>
    /// <param name="stepsOfMembers">Takes each member's step.</param>
    /// <param name="equivalents">
    /// Takes, for each member, the value that is as far from its present mean, in present standard deviations, as the
    /// member would be after the move.
    /// </param>
    /// <param name="logRatios">Takes each block's log ratio of all else in the hierarchy's density.</param>
    protected abstract void Plan(double[] stepsOfMembers, double[] equivalents, double[] logRatios);

    /// <summary>Takes the steps of the blocks that are marked.</summary>
    protected abstract void Move(bool[] accepted);

    /// <summary>Plans for a move that shifts the members' means.</summary>
    /// <param name="shifts">Holds the shift in each member's mean, which is replaced by the member's step.</param>
    protected void PlanShifts(double[] shifts, double[] equivalents)
    {
        var current = Current;
        var shares = Shares;
        for (var member = 0; member < shifts.Length; member++)
        {
            var step = shares[member] * shifts[member];
            equivalents[member] = current[member] + step - shifts[member];
            shifts[member] = step;
        }
    }
}

/// <summary>What all of one hierarchy's carrying moves work on.</summary>
internal sealed record CarriedMembers(CrossedState State, IMemberValues Values, double[] Shares);
