import {
  Box3,
  DoubleSide,
  EdgesGeometry,
  Group,
  Line,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  SRGBColorSpace,
  Texture,
  type Material,
  type Object3D,
  type Raycaster,
} from 'three';
import { selected } from '../scales';
import { Batch } from './Batch';
import type { Piece, SceneFile } from './sceneFile';
import type { Hit, Layer } from './Viewer';

export const geometries = ['damaged', 'intact', 'defects'] as const;
export const looks = ['solid', 'seeThrough', 'hidden'] as const;

export interface Showing {
  geometry: (typeof geometries)[number];
  look: (typeof looks)[number];
  photos: boolean;
}

/** What decides when a piece is shown. A mark is a defect on a surface; a whole element has lost nothing. */
type Role = 'whole' | 'intact' | 'damaged' | 'void' | 'mark' | 'photographed' | 'photo';

// Metres: along the side of a batch, and around the axis. The most vertices of a batch whose edges are drawn.
const square = 200;
const siteReach = 500;
const mostOutlined = 200_000;

export class ModelLayer implements Layer {
  readonly root = new Group();
  readonly bounds = new Box3();
  private readonly roles = new Map<Role, Group>();
  private readonly batches: Batch[] = [];
  private readonly highlight = new Group();
  private readonly body = surface(0.5);
  private readonly damage = surface(-2);
  private readonly edges = new LineBasicMaterial({ color: 0x44525f, transparent: true, opacity: 0.4 });
  private readonly glow = new MeshBasicMaterial({ color: selected, transparent: true, opacity: 0.3, depthTest: false });

  constructor(
    readonly file: SceneFile,
    isStructure: boolean,
  ) {
    const having = (state: Piece['state']) => new Set(file.pieces.filter(piece => piece.state === state).map(piece => piece.id));
    const [damaged, photographed] = [having('damaged'), having('photo')];
    const roleOf = ({ id, state, isVoid }: Piece): Role =>
      state === 'defect'
        ? isVoid
          ? 'void'
          : photographed.has(id)
            ? 'photographed'
            : 'mark'
        : state === 'axis' || (state === 'intact' && !damaged.has(id))
          ? 'whole'
          : state;
    const solids = file.pieces.filter(piece => !piece.isLine && !piece.photo);
    const place = ({ origin }: Piece) => `${Math.floor(origin.x / square)} ${Math.floor(origin.y / square)}`;
    for (const pieces of Map.groupBy(solids, piece => `${roleOf(piece)} ${place(piece)}`).values()) {
      const isDefect = pieces[0]!.state === 'defect';
      const batch = new Batch(pieces, isDefect ? this.damage : this.body);
      if (isStructure && !isDefect && batch.geometry.getAttribute('position').count < mostOutlined) {
        batch.add(new LineSegments(new EdgesGeometry(batch.geometry, 40), this.edges));
      }

      this.batches.push(batch);
      this.group(roleOf(pieces[0]!)).add(batch);
    }

    // The axis would hide paint or run through a structure, so only a bare design shows it.
    for (const piece of file.pieces.filter(each => each.isLine && (each.state !== 'axis' || solids.length === 0))) {
      this.group('whole').add(placed(new Line(piece.geometry, new LineBasicMaterial({ color: piece.colour })), piece));
    }

    // A designer's base point may lie a continent away.
    const site = file.items.get('alignment')!.bounds.clone().expandByScalar(siteReach);
    [...file.items.values()].filter(item => site.containsBox(item.bounds)).forEach(item => this.bounds.union(item.bounds));
    this.root.add(this.highlight);
  }

  addPhoto(piece: Piece, picture: ImageBitmap) {
    const map = Object.assign(new Texture(picture), { colorSpace: SRGBColorSpace, flipY: false, anisotropy: 4, needsUpdate: true });
    const material = new MeshBasicMaterial({ map, side: DoubleSide, polygonOffset: true, polygonOffsetFactor: -1 });
    this.group('photo').add(placed(new Mesh(piece.geometry, material), piece));
  }

  show({ geometry, look, photos }: Showing) {
    const [hasBodies, hasDefects] = [look !== 'hidden', geometry !== 'intact'];
    const shown: Record<Role, boolean> = {
      whole: hasBodies,
      intact: hasBodies && geometry !== 'damaged',
      damaged: hasBodies && geometry === 'damaged',
      void: geometry === 'defects',
      mark: hasDefects,
      photographed: geometry === 'defects' || (hasDefects && !photos),
      photo: geometry === 'damaged' && photos,
    };
    (Object.keys(shown) as Role[]).forEach(role => (this.group(role).visible = shown[role]));
    const transparent = look === 'seeThrough' || geometry === 'defects';
    // Lost material lies inside its element, and behind the points on that.
    Object.assign(this.damage, { transparent: geometry === 'defects', depthTest: geometry !== 'defects', needsUpdate: true });
    Object.assign(this.body, { transparent, opacity: transparent ? 0.22 : 1, depthWrite: !transparent, needsUpdate: true });
  }

  tint(colours?: ReadonlyMap<string, number>) {
    this.batches.forEach(batch => batch.tint(colours));
  }

  /** An element glows through what stands before it. A defect has its pin instead, so that nothing covers it. */
  select(id?: string) {
    this.highlight.clear();
    for (const piece of this.file.pieces.filter(each => each.id === id && each.state === 'intact' && !each.isLine)) {
      this.highlight.add(placed(new Mesh(piece.geometry, this.glow), piece));
    }
  }

  hits(caster: Raycaster): Hit[] {
    const shown = [...this.roles.values()].filter(group => group.visible).flatMap(group => group.children);
    return caster
      .intersectObjects(
        shown.filter(each => each instanceof Mesh),
        false,
      )
      .map(({ object, point, face }) => ({
        at: point.toArray(),
        id: object instanceof Batch ? object.idAt(face!.a) : object.name,
        isModel: true,
      }));
  }

  dispose() {
    this.root.traverse(object => {
      const { geometry, material } = object as Partial<Mesh<Mesh['geometry'], Material & { map?: Texture }>>;
      [geometry, material, material?.map].forEach(each => each?.dispose());
    });
  }

  private group(role: Role) {
    if (!this.roles.has(role)) {
      this.root.add(this.roles.set(role, new Group()).get(role)!);
    }

    return this.roles.get(role)!;
  }
}

/** A positive offset keeps it behind its own edges, and a negative one before what it lies on. */
const surface = (polygonOffsetFactor: number) =>
  new MeshLambertMaterial({ vertexColors: true, flatShading: true, side: DoubleSide, polygonOffset: true, polygonOffsetFactor });

function placed(object: Object3D, { id, origin }: Piece) {
  object.position.copy(origin);
  return Object.assign(object, { name: id });
}
