using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Inspections;

/// <summary>A surface that carries a photo, with a place in it for each vertex, from 0 to 1 with Y up.</summary>
internal sealed record PhotoPatch(TriangleMesh Mesh, Vec2[] Coordinates, Attachment Photo) : Body(new Finish("Photo", 1, 1, 1))
{
    public override IReadOnlyList<Vec3[]> Rows => [Mesh.Vertices];

    public override IEnumerable<int[]> Triangles() => Mesh.Corners.Chunk(3);
}

/// <summary>An asset's products for a format that subtracts nothing itself.</summary>
internal static class DamagedProducts
{
    /// <summary>Elements less what they have lost, and each defect.</summary>
    public static IEnumerable<Product> Of(DamageView view) => [.. Intact(view).Select(product => Cut(view, product)), .. Defects(view)];

    /// <summary>Every state beside the others, each under its name, for a viewer to switch between.</summary>
    public static IEnumerable<(string State, Product Product)> States(DamageView view)
    {
        var intact = Intact(view).ToList();
        return
        [
            .. intact.Select(product => ("intact", product)),
            .. from product in intact.SelectMany(product => product.WithParts())
            let mesh = view.Damaged(product)
            where mesh is not null
            select ("damaged", product with { Bodies = [new Solid(mesh, product.Bodies[0].Finish)], Parts = [] }),
            .. Defects(view).Select(product => ("defect", product)),
            .. from defect in view.Damage.Present()
            let texture = defect.SinceNew().Select(state => state.Sighting?.Texture).LastOrDefault(each => each is not null)
            where texture is { Surface.Corners: [_, ..] }
            let patch = new PhotoPatch(
                DefectShapes.Lifted(texture.Surface),
                texture.Coordinates ?? Projected(texture.Surface),
                texture.Image)
            select ("photo", Feature(view, defect, "IfcSurfaceFeature", [patch])),
        ];
    }

    private static IEnumerable<Product> Intact(DamageView view) => Presentation.Of(view.Revision.Model).Products(view.Revision.Model);

    private static IEnumerable<Product> Defects(DamageView view) =>
        from defect in view.Damage.Present()
        let sighting = defect.Latest()
        let meshes = sighting.Meshes()
        where meshes.Count > 0
        let entity = sighting.Cutter is null ? "IfcSurfaceFeature" : "IfcVoidingFeature"
        select Feature(view, defect, entity, [.. meshes.Select(mesh => new Solid(mesh, DefectShapes.Finish))]);

    private static Product Feature(DamageView view, Defect defect, string entity, Body[] bodies) =>
        new(defect.Id, entity, "DEFECT", defect.Title(), view.Place(defect).Station) { Id = defect.Id, Bodies = bodies };

    private static Product Cut(DamageView view, Product product) => product with
    {
        Bodies = view.Damaged(product) is { } mesh ? [new Solid(mesh, product.Bodies[0].Finish)] : product.Bodies,
        Parts = [.. product.Parts.Select(part => Cut(view, part))],
    };

    /// <summary>As if the photo had been taken upright and square to the patch, and just held it.</summary>
    private static Vec2[] Projected(TriangleMesh patch)
    {
        var normal = patch.Triangles().MaxBy(triangle => triangle.Area).Normal;

        // A level patch has no up, so the photo lies along the side that frames it most tightly.
        var sides =
            Math.Abs(normal.Z) < 0.9 ? [Vec3.Up.Cross(normal)] : patch.Triangles().Take(50).SelectMany(t => (Vec3[])[t.B - t.A, t.C - t.A]);
        static double Area(Box box) => box.Size.X * box.Size.Y;
        var flat = sides.Select(side => Affine.Frame(patch.Vertices[0], normal, side).Inverse().Points(patch.Vertices))
            .MinBy(points => Area(Box.Around(points)))!;
        var (min, max) = Box.Around(flat);
        var size = max - min;
        return Array.ConvertAll(flat, at => new Vec2((at.X - min.X) / Math.Max(size.X, 1e-6), (at.Y - min.Y) / Math.Max(size.Y, 1e-6)));
    }
}
