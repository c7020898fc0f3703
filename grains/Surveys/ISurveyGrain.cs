using InfraTwin.Grains.Work;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Surveys;

/// <summary>One ingestion, keyed by <see cref="SurveyRequest.SurveyId"/>.</summary>
[Alias("survey")]
internal interface ISurveyGrain : IGrainWithStringKey
{
    /// <summary>Starts the survey or goes on with it. One that has ended in a revision stays as it is.</summary>
    [Alias("start")]
    Task<SurveyProgress> Start(SurveyRequest request);

    /// <summary>How the survey stands, as soon as it ends or the wait is over. Null if it was never started.</summary>
    [Alias("watch"), AlwaysInterleave]
    Task<SurveyProgress?> Watch(TimeSpan wait);

    /// <summary>
    /// Has the survey stop and remove what it has stored, unless its revision appears first. Null if it was never started.
    /// </summary>
    [Alias("cancel")]
    Task<SurveyProgress?> Cancel();

    /// <summary>Removes what a survey without a revision has stored, unless it is still being worked on.</summary>
    [Alias("prune")]
    Task<bool> Prune(bool dryRun);
}

/// <summary>The numbers are stored.</summary>
internal enum Stage
{
    Checking = 0,
    Tiling = 1,
    Examining = 2,
    Fitting = 3,
    Writing = 4,
    Done = 5,
    Failed = 6,
    Cancelled = 7,
    Registering = 8,
    Sorting = 9,
    Measuring = 10,
}

/// <param name="Asset">Its name.</param>
/// <param name="Stage">The one it is in.</param>
/// <param name="Done">Jobs of this stage that have ended.</param>
/// <param name="Total">Jobs in this stage.</param>
/// <param name="ReusedTiles">Tiles that an earlier run had finished.</param>
/// <param name="Revision">Once it is done.</param>
/// <param name="Failure">If it has failed.</param>
[GenerateSerializer, Immutable, Alias("survey-progress")]
internal sealed record SurveyProgress(
    [property: Id(0)] string Asset,
    [property: Id(1)] Stage Stage,
    [property: Id(2)] int Done = 0,
    [property: Id(3)] int Total = 0,
    [property: Id(4)] int ReusedTiles = 0,
    [property: Id(5)] int? Revision = null,
    [property: Id(6)] Failure? Failure = null)
{
    public bool HasEnded => Stage is Stage.Done or Stage.Failed or Stage.Cancelled;
}
