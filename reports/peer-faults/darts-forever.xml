<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="2" invariant="&lt;= 1"/>
    <transition id="t0" name="t0" urgent="false"/>
    <inputArc inscription="[0,inf)" source="p0" target="t0"/>
    <outputArc inscription="1" source="t0" target="p0"/>
  </net>
</pnml>
