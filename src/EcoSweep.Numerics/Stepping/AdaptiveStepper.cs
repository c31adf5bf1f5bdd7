using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Takes steps as long as their errors allow: explicit, stabilised or Rosenbrock ones, as <see cref="MethodChoice"/> decides.
/// Ordinary steps allocate nothing.
/// </summary>
internal sealed class AdaptiveStepper(Workspace workspace, OdeSystem system) : Stepper(workspace, system.Capacity)
{
    private const double ShortestStep = 1e-200;

    /// <summary>An abrupt step is at most this share of the time passed, or of the length that was first tried.</summary>
    private const double ShareOfTime = 1e-13, ShareOfFirstTry = 1e-6;

    /// <summary>An unknown that is allowed less error than this has no size yet.</summary>
    private const double NoAllowance = 1e-280;

    /// <summary>So many steps after those in a lane stay explicit, in case the run can go back to one.</summary>
    private const int StepsBetweenLanes = 3;

    /// <summary>Leaves a stiff run a few steps in a lane, after an event or in a trial.</summary>
    private const double StiffnessOnTrial = LaneStepper.MostStiffness - 40;

    /// <summary>
    /// Implicit steps give a lane another chance after so many, and then each time that their number has doubled.
    /// </summary>
    private const int StepsBeforeLaneTrial = 64;

    private readonly ExplicitMethod _explicit = new(workspace, system);
    private readonly RosenbrockMethod _rosenbrock = new(workspace, system);
    private readonly Block _trial = workspace.Block(system.Capacity);
    private readonly Workspace _workspace = workspace;
    private StabilisedMethod? _stabilised;
    private Onsets? _onsets;
    private StepController _controller;
    private double _nextLength;
    private double _restartTime;
    private MethodChoice _choice;
    private bool? _needsCorrection;

    /// <summary>The share of the method's last step that is left after a cut.</summary>
    private double _keptShare;

    /// <summary>The dimension in the last step, if that has left the rates at its end for the next.</summary>
    private int? _dimensionOfEndRates;

    private int _explicitStepsLeft;
    private double _stiffness;
    private long _implicitSteps, _nextLaneTrial = StepsBeforeLaneTrial;

    /// <summary>The lane that has the stages of the last step, until they are needed.</summary>
    private Lane? _stagesIn;

    /// <summary>Evaluations of the rates, those with a Jacobian included.</summary>
    public long Evaluations => _explicit.Evaluations + _rosenbrock.Evaluations + (_stabilised?.Evaluations ?? 0);

    public override bool IsImplicit => _choice.IsImplicit;

    public override bool IsLong => !IsImplicit && LaneVisit is null && Length * FastestRate > LongLength;

    public override double RelativeCost => _choice.IsStabilised ? (double)_stabilised!.StageCount / DormandPrince.Stages : 1;

    private double FastestRate
    {
        [MethodImpl(Inline)]
        get => _choice.IsStabilised ? _stabilised!.FastestRate : _explicit.FastestRate;
    }

    private StepMethod Method
    {
        [MethodImpl(Inline)]
        get => _choice.IsImplicit ? _rosenbrock : _choice.IsStabilised ? _stabilised! : _explicit;
    }

    public override void Restart(double time)
    {
        EndTime = time;
        _restartTime = time;
        Length = 0;
        Steps = 0;
        _controller = default;
        _nextLength = 0;
        _choice = default;
        _explicitStepsLeft = 0;
        _dimensionOfEndRates = null;
        (_implicitSteps, _nextLaneTrial) = (0, StepsBeforeLaneTrial);
        _stiffness = time == 0 ? 0 : Math.Min(_stiffness, StiffnessOnTrial);
    }

    public override void JumpTo(double time)
    {
        EndTime = time;
        _controller = default;
        _nextLength = Length;
        _dimensionOfEndRates = null;
        _choice = MethodChoice.Implicit;
    }

    [MethodImpl(Hot)]
    public override Block Begin()
    {
        State.ClearPadding(system.Dimension);
        StartRates.ClearPadding(system.Dimension);
        if (_explicitStepsLeft > 0)
        {
            _explicitStepsLeft--;
        }
        else if (Length > 0)
        {
            ChooseMethod();
        }

        if (_dimensionOfEndRates == system.Dimension && Method == _explicit && system.TryKeepRates(_trial, State))
        {
            _explicit.ReadEndRates(StartRates);
        }
        else
        {
            Method.Begin(State, StartRates);
        }

        _dimensionOfEndRates = null;
        return StartRates;
    }

    [MethodImpl(Hot)]
    public override bool Advance(double until, double longest = double.PositiveInfinity)
    {
        var length = Math.Min(_nextLength > 0 ? _nextLength : FirstLength(), Math.Min(longest, Method.LongestLength));
        var abruptLength = Math.Max(ShareOfTime * Time, ShareOfFirstTry * Math.Min(length, until - Time));
        var abruptTries = 0;
        while (length > ShortestStep)
        {
            var isLast = length >= until - Time;
            var taken = isLast ? until - Time : length;
            var error = Method.Take(State, StartRates, taken, _trial) / ErrorShare;
            IsAbrupt = taken <= abruptLength;
            if (IsAbrupt && error > 1 && double.IsFinite(error))
            {
                error = ErrorWithoutOnsets(taken, isFirst: abruptTries++ == 0);
            }

            if (error <= 1)
            {
                Accept(taken, isLast ? until : Math.Min(Time + taken, until));
                _dimensionOfEndRates = Method == _explicit && !isLast && !IsAbrupt ? system.Dimension : null;
                _nextLength = _controller.AfterAccepting(taken, error);
                return true;
            }

            length = _controller.AfterRejecting(taken, error);
        }

        return false;
    }

    /// <summary>Is asked once before each step, and tells whether a lane should take that if it can.</summary>
    public bool WantsLane()
    {
        var isTrial = IsImplicit && ++_implicitSteps == _nextLaneTrial;
        _nextLaneTrial *= isTrial ? 2 : 1;
        return !IsImplicit || isTrial;
    }

    /// <summary>Goes on in a lane, from the present state.</summary>
    public void Enter(Lane lane, Corridor corridor, CancellationToken cancellation)
    {
        State.ClearPadding(system.Dimension);
        StartRates.ClearPadding(system.Dimension);
        _explicit.Begin(State, StartRates);
        var start = new LaneStart(State, StartRates, system.Dimension)
        {
            Time = Time,
            Length = _nextLength > 0 ? _nextLength : FirstLength(),
            ErrorShare = ErrorShare,
            Stiffness = IsImplicit ? Math.Min(_stiffness, StiffnessOnTrial) : _stiffness,
        };
        lane.Enter(corridor, start, cancellation);
        LaneVisit = new();
        _dimensionOfEndRates = null;
    }

    /// <summary>Takes in where a lane has got to. Unless that has refused its last try, it is the last step.</summary>
    /// <returns>The steps since the last call.</returns>
    [MethodImpl(Hot)]
    public long Follow(Lane lane)
    {
        var steps = lane.TakeSteps();
        lane.ReadState(State);
        EndTime = lane.Time;
        Steps += steps;
        _stagesIn = WholeInLane = lane.IsRefused ? null : lane;
        if (steps > 0)
        {
            (_choice, _explicitStepsLeft) = (default, StepsBetweenLanes);
        }

        if (_stagesIn is not null)
        {
            lane.ReadStart(Start);
            lane.ReadStage(0, StartRates);
            (StartTime, Length, _keptShare) = (lane.StartTime, lane.Length, 1);
            (IsAbrupt, IsIntegrated) = (false, lane.HasIntegratedStep);
        }

        return steps;
    }

    public void Leave(Lane lane)
    {
        FetchStages();
        lane.Leave();
        _controller = default;
        _nextLength = IsImplicit ? _nextLength : lane.NextLength;
        _stiffness = lane.Stiffness;
        _choice = _stiffness > LaneStepper.MostStiffness ? MethodChoice.Implicit : _choice;
        IsIntegrated = false;
        LaneVisit = WholeInLane = null;
    }

    public override void Cut(double fraction)
    {
        InterpolateClosely(fraction, State);
        EndTime = TimeAt(fraction);
        Length *= fraction;
        _keptShare *= fraction;
        WholeInLane = null;
        _dimensionOfEndRates = null;
    }

    public override void Interpolate(double fraction, Block state)
    {
        FetchStages();
        Method.Interpolate(Start, _keptShare * fraction, state);
    }

    public override void InterpolateClosely(double fraction, Block state)
    {
        if (fraction == 1)
        {
            state.CopyFrom(State, Padded(system.Dimension));
            return;
        }

        Interpolate(fraction, state);
        if (IsImplicit && fraction > 0 && (_needsCorrection ??= NeedsCorrection()))
        {
            _rosenbrock.Correct(_keptShare * fraction, ErrorShare, state);
        }
    }

    [MethodImpl(Inline)]
    private void ChooseMethod()
    {
        var (wasExplicit, choice) = (Method == _explicit, _choice);
        choice.Update(Time - _restartTime, this, FastestRate, system);
        if (choice.IsImplicit && !IsImplicit && system.TryRefineCosts())
        {
            choice = _choice;
            choice.Update(Time - _restartTime, this, FastestRate, system);
        }

        _choice = choice;
        if (wasExplicit && _choice.IsStabilised)
        {
            (_stabilised ??= new(_workspace, system)).TakeOver(_explicit);
        }
    }

    private void FetchStages()
    {
        if (_stagesIn is { } lane)
        {
            _explicit.TakeOver(lane);
            _stagesIn = null;
        }
    }

    private double ErrorWithoutOnsets(double length, bool isFirst)
    {
        _onsets ??= new(_workspace, system);
        if (isFirst)
        {
            _onsets.ForgetShapes();
        }

        var isInstant = length <= ShareOfTime * Time;
        return Method.ErrorWithout(_onsets, (State, StartRates, _trial), length, isInstant) / ErrorShare;
    }

    /// <summary>One point tells for the whole step, so most steps need a single evaluation however often they are read.</summary>
    private bool NeedsCorrection()
    {
        const double Fraction = 0.4;
        Method.Interpolate(Start, Fraction, _trial);
        return _rosenbrock.Correct(Fraction, ErrorShare, _trial);
    }

    [MethodImpl(Inline)]
    private void Accept(double length, double endTime)
    {
        var padded = Padded(system.Dimension);
        Start.CopyFrom(State, padded);
        State.CopyFrom(_trial, padded);
        StartTime = Time;
        EndTime = endTime;
        Length = length;
        Steps++;
        _needsCorrection = null;
        _keptShare = 1;
    }

    /// <summary>The time in which the fastest unknown moves by a hundred allowed errors.</summary>
    private double FirstLength()
    {
        system.AllowedErrors(State, State, _trial);
        var fastest = 0.0;
        for (var i = 0; i < system.Dimension; i++)
        {
            fastest = Math.Max(fastest, _trial[i] > NoAllowance ? Math.Abs(StartRates[i]) / _trial[i] : 0);
        }

        return 100 / fastest;
    }
}
