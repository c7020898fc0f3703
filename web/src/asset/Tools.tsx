import { Bookmark, Check, Link, Maximize, Ruler, Scissors, Square, X } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { Vector3 } from 'three';
import type { Position } from '../api/result';
import { metres, station } from '../format';
import { Kept, useKept } from '../kept';
import { adjust, choiceIn, here, numbersIn, useRoute } from '../route';
import { drawn } from '../scales';
import { Entries } from '../ui/Form';
import { Choice, Facts } from '../ui/Parts';
import { vector } from '../viewer/Viewer';
import { useDistance, useDrawing, useGoTo, useTool, useView } from './view';

export function Tools() {
  const { viewer, model, axis } = useView();
  const [open, setOpen] = useState<'measure' | 'views'>();
  const [copied, setCopied] = useState<string>();
  const [isCut, distance] = [useRoute().params.has('cut'), useDistance()];
  const toggle = (tool: typeof open) => setOpen(open === tool ? undefined : tool);
  const fromAbove = () => viewer?.look(viewer.controls.target, undefined, axis.headingAt(distance).multiplyScalar(-0.01).setZ(1));

  // Only a secure page has the clipboard.
  const copy = (link: string) =>
    navigator.clipboard?.writeText(link).then(
      () => setCopied(link),
      () => show(link),
    ) ?? show(link);
  const show = (link: string) => void prompt('The link to this view', link);
  return (
    <div className="tools" onKeyDown={event => event.key === 'Escape' && setOpen(undefined)}>
      <div className="toolbar">
        <Tool name="Show all" onClick={() => model && viewer?.fit(model.bounds)}>
          <Maximize />
        </Tool>
        <Tool name="Look from above" onClick={fromAbove}>
          <Square />
        </Tool>
        <Tool name="Measure" isOn={open === 'measure'} onClick={() => toggle('measure')}>
          <Ruler />
        </Tool>
        <Tool name="Section plane" isOn={isCut} onClick={() => adjust({ cut: !isCut && 'across', at: null })}>
          <Scissors />
        </Tool>
        <Tool name="Saved views" isOn={open === 'views'} onClick={() => toggle('views')}>
          <Bookmark />
        </Tool>
        <Tool name="Copy a link to this view" onClick={() => copy(location.href)}>
          {copied === location.href ? <Check /> : <Link />}
        </Tool>
      </div>
      {open === 'measure' && <Measure />}
      {open === 'views' && <SavedViews />}
      {isCut && <SectionPlane />}
    </div>
  );
}

function Tool({ name, isOn, onClick, children }: { name: string; isOn?: boolean; onClick(): void; children: ReactNode }) {
  return (
    <button className="icon" title={name} aria-label={name} aria-pressed={isOn} onClick={onClick}>
      {children}
    </button>
  );
}

function Measure() {
  const [ends, setEnds] = useState<Position[]>([]);
  useTool(([hit]) => hit && setEnds(ends.length === 1 ? [...ends, hit.at] : [hit.at]));
  useDrawing(
    useMemo(
      () => ({ lines: [{ points: ends, colour: drawn }], pins: ends.map((at, i) => ({ at, label: 'AB'[i]!, colour: drawn })) }),
      [ends],
    ),
  );
  const way = ends[1] && vector(ends[1]).sub(vector(ends[0]!));
  return (
    <div className="flyout" role="status">
      {ends.length < 2 && <p>Click the {ends.length ? 'second' : 'first'} point.</p>}
      <Facts
        of={[
          ['Distance', way && <strong>{metres(way.length(), 3)}</strong>],
          ['In plan', way && metres(Math.hypot(way.x, way.y), 3)],
          ['Rise', way && metres(way.z, 3)],
          ...ends.map((at, i) => ['AB'[i]!, at.map(value => value.toFixed(2)).join(' ')] as const),
        ]}
      />
    </div>
  );
}

const cuts = ['across', 'along', 'level'] as const;

/** It goes through the axis at the shared station, and can be moved aside or up from there. */
function SectionPlane() {
  const { viewer, axis } = useView();
  const { params } = useRoute();
  const [cut, distance, goTo, isFlipped] = [choiceIn(params.get('cut'), cuts), useDistance(), useGoTo(), params.has('flip')];
  const [shift = 0] = numbersIn(params.get('at'), 1) ?? [];
  useEffect(() => {
    const ahead = axis.headingAt(distance);
    const normal = { across: ahead, along: new Vector3(-ahead.y, ahead.x, 0), level: new Vector3(0, 0, 1) }[cut];
    const through = vector(axis.pointAt(distance)).addScaledVector(normal, cut === 'across' ? 0 : shift);
    viewer?.cut(through, isFlipped === (cut === 'level') ? normal : normal.negate());
    return () => viewer?.cut();
  }, [viewer, axis, cut, distance, shift, isFlipped]);
  const slider =
    cut === 'across'
      ? { label: `Station ${station(axis.stationAt(distance), 1)}`, min: 0, max: axis.length, value: distance, set: goTo.mark }
      : {
          label: `${metres(Math.abs(shift), 1)} ${(cut === 'level' ? ['above', 'below'] : ['left of', 'right of'])[shift < 0 ? 1 : 0]} the axis`,
          min: -20,
          max: 20,
          value: shift,
          set: (at: number) => adjust({ at }),
        };
  return (
    <div className="flyout">
      <Choice label="Section plane" of={cuts} value={cut} onChange={each => adjust({ cut: each, at: null })} />
      <label className="field">
        <span>{slider.label}</span>
        <input
          type="range"
          step={0.1}
          min={slider.min}
          max={slider.max}
          value={slider.value}
          onChange={event => slider.set(event.target.valueAsNumber)}
        />
      </label>
      <label className="check">
        <input type="checkbox" checked={isFlipped} onChange={() => adjust({ flip: !isFlipped })} />
        Keep the other side
      </label>
    </div>
  );
}

const views = new Kept<{ asset: string; name: string; link: string }>('infratwin.views');

function SavedViews() {
  const asset = useView().of.name;
  const without = (name: string) => views.get().filter(view => view.asset !== asset || view.name !== name);
  const own = useKept(views).filter(view => view.asset === asset && view.link.startsWith('#/'));
  function add(form: FormData) {
    const name = new Entries(form).text('name');
    if (name) {
      views.change(() => [...without(name), { asset, name, link: here({}) }]);
    }
  }

  return (
    <div className="flyout">
      {own.length === 0 && <p>Views are kept in this browser. To share one, copy its link.</p>}
      <ul className="rows">
        {own.map(({ name, link }) => (
          <li key={name} className="spread">
            <a href={link}>{name}</a>
            <button className="icon" aria-label={`Remove ${name}`} onClick={() => views.change(() => without(name))}>
              <X />
            </button>
          </li>
        ))}
      </ul>
      <form
        className="spread"
        onSubmit={event => {
          event.preventDefault();
          add(new FormData(event.currentTarget));
          event.currentTarget.reset();
        }}
      >
        <input name="name" aria-label="Name of this view" placeholder="Name of this view" required maxLength={60} autoFocus />
        <button>Save</button>
      </form>
    </div>
  );
}
