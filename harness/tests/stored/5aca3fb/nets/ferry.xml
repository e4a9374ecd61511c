<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="Ferry__Quay" name="Ferry__Quay" initialMarking="3" invariant="&lt; inf">
      <initialMarkingAge><token age="1.5"/><token age="2"/></initialMarkingAge>
    </place>
    <place id="Ferry__Deck" name="Ferry__Deck" initialMarking="0" invariant="&lt; 6"/>
    <place id="Ferry__Shore" name="Ferry__Shore" initialMarking="0" invariant="&lt; inf"/>
    <place id="Ferry__Gone" name="Ferry__Gone" initialMarking="0" invariant="&lt; inf"/>
    <transition id="Ferry__board" name="Ferry__board" urgent="false"/>
    <transition id="Ferry__land" name="Ferry__land" urgent="false"/>
    <transition id="Ferry__leave" name="Ferry__leave" urgent="true"/>
    <transportArc inscription="[2,4)" source="Ferry__Quay" transition="Ferry__board" target="Ferry__Deck" weight="2"/>
    <inputArc inscription="(4,5]" source="Ferry__Deck" target="Ferry__land" weight="2"/>
    <outputArc inscription="1" source="Ferry__land" target="Ferry__Shore" weight="2"/>
    <inputArc inscription="[0,inf)" source="Ferry__Shore" target="Ferry__leave"/>
    <outputArc inscription="1" source="Ferry__leave" target="Ferry__Gone"/>
    <inhibitorArc inscription="[0,inf)" source="Ferry__Quay" target="Ferry__leave" weight="2"/>
  </net>
</pnml>
