<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="A" name="A"><cyclicenumeration><feconstant id="a0" name="A"/></cyclicenumeration></namedsort>
    <namedsort id="B" name="B"><cyclicenumeration><feconstant id="b0" name="B"/></cyclicenumeration></namedsort>
    <variabledecl id="x0" name="x0"><usersort declaration="A"/></variabledecl>
    <variabledecl id="x2" name="x2"><usersort declaration="B"/></variabledecl>
    <variabledecl id="x3" name="x3"><usersort declaration="B"/></variabledecl>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p1" name="p1" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="270" positionY="90">
      <type><structure><usersort declaration="A"/></structure></type>
      <hlinitialMarking><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><useroperator declaration="a0"/></subterm></numberof></structure></hlinitialMarking>
    </place>
    <transition id="t2" name="t2" urgent="false" player="0" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="150" positionY="330" angle="90">
      <condition><structure><or><subterm><lessthan><subterm><variable refvariable="x2"/></subterm><subterm><useroperator declaration="b0"/></subterm></lessthan></subterm><subterm><greaterthan><subterm><variable refvariable="x3"/></subterm><subterm><useroperator declaration="b0"/></subterm></greaterthan></subterm><subterm><greaterthanorequal><subterm><variable refvariable="x0"/></subterm><subterm><variable refvariable="x0"/></subterm></greaterthanorequal></subterm></or></structure></condition></transition>
    <arc id="p1_t2" source="p1" target="t2" type="timed" inscription="[0,inf)" weight="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><variable refvariable="x0"/></subterm></numberof></structure></hlinscription>
    </arc>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
