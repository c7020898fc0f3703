using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Corridor.Objects;

namespace InfraTwin.Tests.Extraction;

public class CubeIndexTests
{
    [Fact]
    public void It_finds_the_neighbours_that_a_search_of_all_does()
    {
        var (random, index) = (new Random(1), new CubeIndex());
        Cube Draw(int reach) => new(random.Next(-reach, reach), random.Next(-reach, reach), random.Next(-reach, reach));
        var added = Enumerable.Range(0, 2000).Select(_ => Draw(9)).ToList();
        var cubes = added.Distinct().ToList();
        Assert.Equal(added.ConvertAll(cubes.IndexOf), added.ConvertAll(index.Add));
        for (var trial = 0; trial < 300; trial++)
        {
            var (middle, reach) = (Draw(15), trial % 4);
            var expected = cubes.Index()
                .Where(each => new[] { each.Item.X - middle.X, each.Item.Y - middle.Y, each.Item.Z - middle.Z }.Max(Math.Abs) <= reach)
                .OrderBy(each => (each.Item.Z, each.Item.Y, each.Item.X));
            Assert.Equal(expected.Select(each => each.Index), index.Around(middle, reach, new int[343]).ToArray());
            Assert.Equal(cubes.IndexOf(middle), index.Find(middle));
        }
    }
}
