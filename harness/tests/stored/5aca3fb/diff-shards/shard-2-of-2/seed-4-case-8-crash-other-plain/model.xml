<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="0" invariant="&lt; inf"/>
    <transition id="t0" name="t0" urgent="false"/>
    <transportArc inscription="[0,inf)" source="p0" transition="t0" target="p0" weight="2"/>
  </net>
</pnml>
