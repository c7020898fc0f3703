import {
  Box3,
  DirectionalLight,
  HemisphereLight,
  MathUtils,
  PerspectiveCamera,
  Plane,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
  type Object3D,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { CSS2DRenderer } from 'three/addons/renderers/CSS2DRenderer.js';
import type { Position } from '../api/result';

/** What lies under the pointer. Its id is that of an object of the model; a point of the cloud has none. */
export interface Hit {
  at: Position;
  id?: string;
  isModel: boolean;
}

/** Is told all that lies under a click, the nearest first. */
export type Tool = (hits: Hit[]) => void;

/** Something in the scene. */
export interface Layer {
  readonly root: Object3D;
  /** All that a ray meets. */
  hits?(caster: Raycaster): Hit[];
  /** Called once the camera has come to rest. */
  follow?(viewer: Viewer): void;
  dispose(): void;
}

export const vector = (at: Position) => new Vector3(...at);

/**
 * A 3D view in map coordinates, with Z up. Those are millions of metres, which would shake in the GPU's floats, so every geometry
 * counts from a place near it, and three.js takes that relative to the camera in doubles. It draws only when something has changed.
 */
export class Viewer {
  readonly camera = new PerspectiveCamera(45);
  readonly controls: OrbitControls;

  /** The last one takes the clicks. */
  readonly tools: Tool[] = [];

  /** Told when the camera has come to rest. */
  onRest?: () => void;

  private readonly renderer = new WebGLRenderer({ antialias: true });
  private readonly labels = new CSS2DRenderer();
  private readonly scene = new Scene();
  private readonly layers = new Set<Layer>();
  private readonly sizes = new ResizeObserver(() => this.resize());
  private frameRequest = 0;
  private restTimer = 0;

  constructor(private readonly frame: HTMLElement) {
    const canvas = this.renderer.domElement;
    Object.assign(canvas, { tabIndex: 0, role: 'application' });
    canvas.ariaLabel = '3D view. Arrows move it, with Shift they turn it, plus and minus zoom, and Enter picks what is in the middle.';
    this.labels.domElement.className = 'labels';
    frame.append(canvas, this.labels.domElement);
    this.renderer.setClearColor(0x1d2833);
    this.camera.up.set(0, 0, 1);
    this.light();
    this.controls = Object.assign(new OrbitControls(this.camera, canvas), { zoomToCursor: true, keyPanSpeed: 30, keyRotateSpeed: 12 });
    this.controls.listenToKeyEvents(canvas);
    this.controls.addEventListener('change', () => this.moved());
    this.listen(canvas);
    this.sizes.observe(frame);
    this.resize();
  }

  /** How many pixels a metre covers at a metre's distance. */
  get pixels() {
    return this.frame.clientHeight / (2 * this.slope);
  }

  /** Of the view's upper edge. */
  private get slope() {
    return Math.tan(MathUtils.degToRad(this.camera.fov / 2));
  }

  /** The camera's place, and then what it looks at. */
  get pose() {
    return [...this.camera.position, ...this.controls.target];
  }

  set pose(numbers: number[]) {
    this.camera.position.fromArray(numbers);
    this.controls.target.fromArray(numbers, 3);
    this.controls.update();
    this.moved();
  }

  /** Gives what takes it out again, and frees it. */
  add(layer: Layer) {
    this.layers.add(layer);
    this.scene.add(layer.root);
    this.moved();
    return () => {
      this.layers.delete(layer);
      layer.root.removeFromParent();
      layer.dispose();
      this.draw();
    };
  }

  /** By default from as far and from the same side as now. */
  look(at: Vector3, distance = this.controls.getDistance(), from = this.camera.position.clone().sub(this.controls.target)) {
    this.pose = [...from.clone().setLength(distance).add(at), ...at];
  }

  /** As near as has the whole box in view. */
  fit(box: Box3, from?: Vector3) {
    const centre = box.getCenter(new Vector3());
    this.look(centre, 1, from);
    const [half, toCamera, slope] = [box.max.clone().sub(centre), this.camera.quaternion.clone().invert(), this.slope];
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(i => new Vector3(i & 1 || -1, (i >> 1) & 1 || -1, i >> 2 || -1).multiply(half));
    const distances = corners
      .map(corner => corner.applyQuaternion(toCamera))
      .map(({ x, y, z }) => z + Math.max(Math.abs(x) / this.camera.aspect, Math.abs(y)) / slope);
    this.look(centre, Math.max(1, ...distances));
  }

  /** Leaves only what lies on the side that the normal points to; without one, all. */
  cut(through?: Vector3, normal?: Vector3) {
    this.renderer.clippingPlanes = through && normal ? [new Plane().setFromNormalAndCoplanarPoint(normal, through)] : [];
    this.draw();
  }

  draw() {
    this.frameRequest ||= requestAnimationFrame(() => {
      this.frameRequest = 0;
      const distance = Math.max(0.1, this.controls.getDistance());
      Object.assign(this.camera, { near: distance / 100, far: 3000 + 20 * distance }).updateProjectionMatrix();
      this.renderer.render(this.scene, this.camera);
      this.labels.render(this.scene, this.camera);
    });
  }

  dispose() {
    cancelAnimationFrame(this.frameRequest);
    clearTimeout(this.restTimer);
    this.frameRequest = -1; // never again
    this.onRest = undefined;
    this.sizes.disconnect();
    this.controls.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
    this.frame.replaceChildren();
    this.frame.ariaBusy = null;
  }

  private light() {
    const [sky, sun] = [new HemisphereLight(0xffffff, 0xaab2ba, 1.8), new DirectionalLight(0xffffff, 1.1)];
    sky.position.set(0, 0, 1);
    sun.position.set(-0.5, -0.8, 1.2);
    const headlight = new DirectionalLight(0xffffff, 0.9);
    headlight.position.set(-0.6, 0.5, 1);
    this.camera.add(headlight, headlight.target);
    this.scene.add(sky, sun, this.camera);
  }

  private listen(canvas: HTMLCanvasElement) {
    const pressed = new Vector2();
    const under = ({ offsetX, offsetY }: MouseEvent) =>
      this.pick(new Vector2((2 * offsetX) / canvas.clientWidth - 1, 1 - (2 * offsetY) / canvas.clientHeight));
    canvas.addEventListener('pointerdown', event => pressed.set(event.clientX, event.clientY));
    canvas.addEventListener('click', event => {
      const isDrag = pressed.distanceTo(new Vector2(event.clientX, event.clientY)) > 4;
      if (!isDrag && event.detail < 2) {
        this.tools.at(-1)?.(under(event));
      }
    });
    canvas.addEventListener('dblclick', event => {
      const at = under(event)[0]?.at;
      if (at) {
        this.look(vector(at), vector(at).distanceTo(this.camera.position) / 2);
      }
    });
    canvas.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
      if (key === 'Enter') {
        this.tools.at(-1)?.(this.pick(new Vector2()));
      } else if (['+', '=', '-'].includes(key) && !ctrlKey && !metaKey) {
        this.look(this.controls.target, this.controls.getDistance() * (key === '-' ? 1.25 : 0.8));
      }
    });
  }

  /** What is not cut away. A point counts only well before the model, since most points lie on it. */
  private pick(onScreen: Vector2) {
    const caster = new Raycaster();
    caster.setFromCamera(onScreen, this.camera);
    caster.params.Points.threshold = Math.max(0.02, (3 * this.controls.getDistance()) / this.pixels);
    const depth = (hit: Hit) =>
      vector(hit.at).distanceTo(this.camera.position) + (hit.isModel ? 0 : 0.2 + 10 * caster.params.Points.threshold);
    return [...this.layers]
      .flatMap(layer => layer.hits?.(caster) ?? [])
      .filter(hit => this.renderer.clippingPlanes.every(plane => plane.distanceToPoint(vector(hit.at)) >= 0))
      .sort((a, b) => depth(a) - depth(b));
  }

  private moved() {
    this.draw();
    this.frame.ariaBusy = 'true';
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => {
      this.frame.ariaBusy = null;
      this.camera.updateMatrixWorld();
      this.layers.forEach(layer => layer.follow?.(this));
      this.onRest?.();
    }, 120);
  }

  private resize() {
    const [width, height] = [this.frame.clientWidth, Math.max(1, this.frame.clientHeight)];
    this.renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    this.renderer.setSize(width, height);
    this.labels.setSize(width, height);
    this.camera.aspect = width / height;
    this.moved();
  }
}
