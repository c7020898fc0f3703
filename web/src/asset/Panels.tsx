import { Activity, ClipboardCheck, Download, Gauge, GitCompare, Info, ListTree, TriangleAlert } from 'lucide-react';
import type { Got } from '../api/client';
import { ConditionPanel } from '../condition/ConditionPanel';
import { Forces } from '../condition/Forces';
import { Defects } from '../defects/Defects';
import { sentence } from '../format';
import { ReviewPanel } from '../review/ReviewPanel';
import { here, useRoute } from '../route';
import { Boundary } from '../ui/States';
import { Changes } from './Changes';
import { Exports } from './Exports';
import { Objects } from './Objects';
import { Overview } from './Overview';
import { useView } from './view';

/** The state is today's, and absent while an earlier one is shown. */
export function Panels({ state }: { state?: Got<'AssetState'> }) {
  const { summary } = useView().revision;
  const asked = useRoute().params.get('tab');
  const tabs = [
    { name: 'overview', icon: <Info />, panel: <Overview state={state} /> },
    { name: 'objects', icon: <ListTree />, panel: <Objects /> },
    { name: 'changes', icon: <GitCompare />, panel: <Changes /> },
    { name: 'defects', icon: <TriangleAlert />, panel: <Defects />, count: summary.damage?.present },
    { name: 'condition', icon: <Gauge />, panel: <ConditionPanel isToday={!!state} /> },
    ...(summary.truss ? [{ name: 'forces', icon: <Activity />, panel: <Forces /> }] : []),
    { name: 'review', icon: <ClipboardCheck />, panel: <ReviewPanel />, count: state?.toReview },
    { name: 'export', icon: <Download />, panel: <Exports /> },
  ];
  const open = tabs.find(tab => tab.name === asked) ?? tabs[0]!;
  return (
    <>
      <nav className="tabs" aria-label="Topics">
        {tabs.map(({ name, icon, count }) => (
          <a key={name} href={here({ tab: name })} aria-current={name === open.name ? 'page' : undefined}>
            {icon}
            {sentence(name)}
            {!!count && <b>{count}</b>}
          </a>
        ))}
      </nav>
      <aside key={open.name} className="panel" aria-label={sentence(open.name)}>
        <Boundary>{open.panel}</Boundary>
      </aside>
    </>
  );
}
