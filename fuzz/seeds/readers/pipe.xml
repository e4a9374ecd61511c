<pnml><net id="n" type="P/T net"><token id="Default" enabled="true"/><definition id="slow" expression="0.5"/>
<place id="grain"><initialMarking><value>Default,4,Red,0</value></initialMarking></place>
<place id="flour"><initialMarking><value>Default,0</value></initialMarking><capacity><value>1</value></capacity></place>
<transition id="grind"><rate><value>slow</value></rate><timed><value>true</value></timed><priority><value>1</value></priority></transition>
<arc source="grain" target="grind"><inscription><value>Default,2</value></inscription><type value="normal"/></arc>
<arc source="grind" target="flour"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
</net></pnml>
