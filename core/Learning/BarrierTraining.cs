using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;
using Microsoft.ML;
using Microsoft.ML.Trainers.FastTree;

namespace InfraTwin.Learning;

/// <summary>How many points a classifier learnt from, and how it does on others that it never saw.</summary>
internal sealed record TrainingScore(int TrainingPoints, int HeldOutPoints, double Precision, double Recall, double FScore);

/// <summary>Trains boosted trees with ML.NET, and keeps only their numbers, so that a silo needs nothing to run them.</summary>
internal static class BarrierTraining
{
    // Neighbouring points are nearly copies of each other, so whole tiles are held out, not single points.
    private const int HeldOutEvery = 3, LeastOfEach = 100;

    public static (BarrierClassifier Classifier, TrainingScore Score) Run(List<Sample> samples, string name, int barrier)
    {
        var tiles = samples.Where(sample => sample.Label).Select(sample => sample.Tile).Distinct();
        var heldOut = tiles.Where((_, i) => i % HeldOutEvery == 1).ToHashSet();
        var (test, training) = (samples.FindAll(s => heldOut.Contains(s.Tile)), samples.FindAll(s => !heldOut.Contains(s.Tile)));
        if (new[] { test, training }.Any(part => part.Count(s => s.Label) < LeastOfEach) || training.Count(s => !s.Label) < LeastOfEach)
        {
            throw new InputException(
                name,
                $"near the ground, the scans have {samples.Count(s => s.Label):N0} points of class {barrier} and "
                    + $"{samples.Count(s => !s.Label):N0} others",
                $"Give over {2 * TileGrid.Length} m of road with barriers and other low things, and name the barriers' class with --class");
        }

        var context = new MLContext(seed: 1);
        var options = new FastTreeBinaryTrainer.Options { NumberOfTrees = 40, NumberOfLeaves = 24, NumberOfThreads = 1 };
        var model = context.BinaryClassification.Trainers.FastTree(options).Fit(context.Data.LoadFromEnumerable(training)).Model.SubModel;
        var trees = model.TrainedTreeEnsemble.Trees.Zip(model.TrainedTreeEnsemble.TreeWeights, (tree, weight) => new Tree(
            [.. tree.NumericalSplitFeatureIndexes],
            [.. tree.NumericalSplitThresholds],
            [.. tree.LeftChild],
            [.. tree.RightChild],
            [.. tree.LeafValues.Select(value => value * weight)]));
        var classifier = new BarrierClassifier(BarrierClassifier.CurrentFormat, [.. trees]);

        var found = test.FindAll(sample => classifier.IsBarrier(sample.Features));
        var (right, wanted) = ((double)found.Count(sample => sample.Label), test.Count(sample => sample.Label));
        double Share(double of) => Math.Round(right / Math.Max(1, of), 4);
        return (classifier, new(training.Count, test.Count, Share(found.Count), Share(wanted), Share((found.Count + wanted) / 2.0)));
    }
}
